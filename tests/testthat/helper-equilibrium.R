# A stock with every feature that an equilibrium must get right: sexes that differ, fleets with
# their own weights, a size limit, partial retention, and movement that varies with age.
random_fished_stock <- function(timing, areas = sample(3, 1), plus_group = sample(2, 1) == 1) {
  names <- letters[seq_len(areas)]
  ages <- sample(0:3, 1) + seq_len(sample(3:20, 1))
  biology <- expand.grid(age = ages, sex = c("female", "male"), area = names)
  draw <- function(data, low, high) stats::runif(nrow(data), low, high)
  biology$length <- von_bertalanffy(biology$age, 130, 0.15) * draw(biology, 0.9, 1.1)
  biology$weight <- weight_at_length(biology$length)
  biology$maturity <- draw(biology, 0, 1)
  biology$natural_mortality <- draw(biology, 0.12, 0.4)
  fleets <- merge(biology[c("age", "sex", "area", "weight")],
                  data.frame(fleet = c("line", "trawl", "pot"), size_limit = c(40, 0, 0),
                             length_cv = 0.15, retention = c(1, 0.4, 1),
                             discard_mortality = stats::runif(3)))
  fleets$selectivity <- draw(fleets, 0, 1.2)
  fleets$weight <- fleets$weight * draw(fleets, 0.8, 1.3)
  movement <- expand.grid(from = names, to = names, age = ages)
  movement$rate <- draw(movement, 0, 0.3)
  share <- stats::setNames(proportions(stats::runif(areas)), names)
  operating_model(biology, fleets, mean_recruits(1, share = share), movement, timing = timing,
                  plus_group = plus_group)
}

# The last year of a long run at constant rates.
settled_run <- function(model, rates, years = 300) {
  run <- simulate(model, years = years, policy = policy_fixed_f(rates[c("fleet", "f")]),
                  keep = "ages", seed = 1, threads = 1)
  last <- function(data) data[data$year == years, ]
  list(stock = last(stock_series(run)), catch = last(catch_series(run)),
       numbers = last(numbers_at_age(run)))
}

# Every age weighs 1 and is mature, and the last is a plus group, so the sums are geometric series.
flat_stock <- function(timing = "continuous", recruitment = mean_recruits(1), selectivity = 1) {
  operating_model(data.frame(age = 1:3, weight = 1, maturity = 1, natural_mortality = 0.2),
                  data.frame(fleet = "line", age = 1:3, selectivity), recruitment, timing = timing)
}

expect_drawn <- function(result) {
  testthat::expect_no_warning(built <- ggplot2::ggplot_build(autoplot(result)))
  testthat::expect_gt(sum(vapply(built$data, nrow, 0)), 0)
}

# Hare's stock on the assessment's own schedules, with ages 31-50 as age 30.
hare_real_model <- function(real = read_real_data("iphc2011_at_age_mean_2007_2009.csv")) {
  cells <- expand.grid(age = 1:50, sex = c("F", "M"))
  real <- real[match(paste(cells$sex, pmin(cells$age, 30)), paste(real$sex, real$age)), ]
  young <- cells$age < 6
  weight <- ifelse(young, real$bycatch_weight_net_lb, real$survey_weight_net_lb)
  fleet <- function(fleet, selectivity, weight) data.frame(fleet, cells, selectivity, weight)
  operating_model(
    data.frame(cells, weight, maturity = ifelse(young, 0, real$maturity),
               natural_mortality = ifelse(cells$sex == "F", 0.15, 0.135474)),
    rbind(fleet("commercial", real$sel_commercial_est,
                ifelse(young, 0, real$commercial_weight_net_lb)),
          fleet("sport", real$sel_survey, weight), fleet("bycatch", real$sel_bycatch, weight)),
    mean_recruits(0.75 * 57.19), timing = "mid", plus_group = FALSE
  )
}
