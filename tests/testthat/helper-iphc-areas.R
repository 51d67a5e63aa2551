# The fit and the checks behind iphc_model(areas = "regulatory"). tools/fit-iphc-areas.R writes
# their results, and tests repeat them. `read` gives a data file by name.

iphc_area_data <- function(read) {
  tags <- read("iphc_movement_matrix.csv")
  routes <- data.frame(key_grid(list(from = tags$from_area, to = regulatory_areas)),
                       rate = unlist(tags[paste0("to_", regulatory_areas)], use.names = FALSE))
  limits <- read("coast/limits_by_area.csv")
  list(tags = routes[routes$from != routes$to & routes$rate > 0, ],
       survey = unclass(proportions(stats::xtabs(percent ~ year + area,
                                                 read("iphc_stock_distribution_1993_2020.csv")),
                                    1)),
       sectors = stats::xtabs(removals_mlb ~ area + sector + year,
                              read("coast/derived_removals_by_area_sector.csv")),
       tceys = stats::xtabs(tcey_mlb ~ year + area, read("iphc_tcey.csv"))[, regulatory_areas],
       fceys = limits[limits$year == 2018 & limits$quantity == "fcey", ])
}

constant_shares <- list(share_sigma = 0, share_rho = 0)

# Recruit shares and movement scales whose steady state has the mean survey shares of the eight
# years to `last`, under the rates that take those years' mean removals. Given `scales` stay.
fit_area_set <- function(central, data, last = 2020, scales = NULL) {
  years <- as.character(last - 7:0)
  target <- colMeans(data$survey[years, ])
  removals <- data.frame(year = last,
                         removals_by_fleet(rowMeans(data$sectors[, , years], dims = 2)))
  past <- numbers_at_age(replay(central))
  past <- past[past$year %in% years, ]
  coastwide <- c(tapply(past$numbers, past[c("age", "sex")], sum)) / length(years)
  values <- list(area = regulatory_areas, recruit_share = target, movement = data$tags,
                 directed = rep(0.2, 8), sport = rep(0, 8), bycatch = rep(0, 8))
  stock_of <- function(values) regulatory_stock(central, values, last, 81.3, 2025, constant_shares)
  stock <- stock_of(values)
  spec <- model_spec(stock$model)
  parameters <- double(if (is.null(scales)) 16 else 8)
  scales_of <- function(parameters) scales %||% exp(parameters[9:16])
  steady_shares <- function(parameters, rates) {
    spec$recruitment$share[] <- proportions(target * exp(parameters[1:8]))
    spec$movement$rate <- spec$movement$rate * rep(scales_of(parameters)[spec$movement$from],
                                                   each = 60)
    numbers <- core_equilibrium(spec, rates, per_recruit = TRUE)$numbers
    proportions(colSums(matrix(numbers, 60) * stock$seen))
  }
  for (round in 1:6) {
    if (round > 1) {
      initial <- data.frame(key_grid(list(age = 1:30, sex = sexes, area = regulatory_areas)),
                            numbers = c(stock$split * coastwide))
      lived <- lived_past(update(stock$model, initial = initial, past_fishing = removals))
      rates <- tapply(lived$f, list(lived$area, fleet_sectors[lived$fleet]), sum)
      values[colnames(rates)] <- as.data.frame(rates)
    }
    rates <- constant_rates(steady_rates(values), spec)
    parameters <- stats::nlminb(parameters, function(parameters) {
      sum((log(steady_shares(parameters, rates) / target) / 0.03)^2,
          (parameters / rep(c(2, 0.5), each = 8)[seq_along(parameters)])^2)
    }, upper = rep(c(10, 1), each = 8)[seq_along(parameters)])$par
    values$recruit_share <- proportions(target * exp(parameters[1:8]))
    values$movement_scale <- scales_of(parameters)
    values$movement$rate <- data$tags$rate *
      values$movement_scale[match(data$tags$from, regulatory_areas)]
    stock <- stock_of(values)
  }
  c(values, list(survey_miss = steady_shares(parameters, rates) - target))
}

# The model from the survey of the first of `years`, through their removals.
anchored_at <- function(central, values, data, years) {
  stock <- regulatory_stock(central, values, years[1], 81.3, 2025, constant_shares)
  stock$start <- anchored_numbers(coastwide_numbers(central, years[1]), stock,
                                  data$survey[as.character(years[1]), ])
  with_area_past(stock, central, vctrs::vec_rbind(!!!lapply(years, function(year) {
    data.frame(year, removals_by_fleet(unclass(data$sectors[, , as.character(year)])))
  })))
}

# By year and area, from a run of one replicate that kept its ages.
survey_shares_in <- function(run) {
  numbers <- numbers_at_age(run)
  biology <- leading_model(run$models[[1]])$biology
  keys <- data.frame(year = year_in_force(numbers$year, biology$year), numbers[c("sex", "age")])
  seen <- numbers$numbers * biology$weight[vctrs::vec_match(keys, biology[names(keys)])] *
    iphc_selectivity("setline")$selectivity
  proportions(tapply(seen, numbers[c("year", "area")], sum), 1)
}

# The root mean square error of the next eight years' survey shares, for a model that is fitted to
# the years up to `year`, and for that year's survey held as it is.
area_hindcast <- function(central, data, year) {
  model <- anchored_at(central, fit_area_set(central, data, year), data, year + 0:8)
  ahead <- as.character(year + 1:8)
  error <- function(shares) sqrt(mean((shares - data$survey[ahead, ])^2))
  data.frame(year, model = error(survey_shares_in(replay(model))[ahead, ]),
             last_survey = error(data$survey[rep(as.character(year), 8), ]))
}

# One year of the policy without error, after the model's past has been cut before it.
area_year <- function(model, year, ...) {
  model <- update(model, past_fishing = model$past_fishing[model$past_fishing$year < year, ])
  simulate(model, 1, 1, 1, policy_iphc(..., areas = "regulatory", error = perfect_information()))
}

# The model's limits over those that were adopted, less 1.
area_limit_checks <- function(central, model, data) {
  adopted <- function(year) data$tceys[as.character(year), ]
  earlier <- anchored_at(central, area_values(read_area_fit(), "central"), data, 2017)
  sport <- earlier$past_fishing[earlier$past_fishing$fleet == "sport", -1]
  catches <- catch_series(area_year(
    earlier, 2018, other_removals = sport[!sport$area %in% c("2A", "2B"), ],
    fixed_catch = data.frame(year = 2018, area = regulatory_areas, catch = adopted(2018))
  ))
  catches <- catches[catches$fleet %in% c("directed", "charter"), ]
  fceys <- data$fceys[data$fceys$area != "2A", ]
  # The published limits of 2C and 3A include dead discards, and the others are of landings.
  counted <- ifelse(catches$area %in% c("2C", "3A"), catches$catch, catches$landed)
  modelled <- tapply(counted, catches$area, sum)[fceys$area]
  cases <- key_grid(list(year = c(2021, 2024), agreements = c(FALSE, TRUE)))
  vctrs::vec_rbind(
    data.frame(check = "fcey", year = 2018, area = fceys$area, error = c(modelled) / fceys$mlb - 1),
    !!!Map(function(year, agreements) {
      run <- area_year(model, year, fixed_catch = sum(adopted(year)), agreements = agreements)
      data.frame(check = if (agreements) "agreements" else "survey_rule", year,
                 area = regulatory_areas, error = managed_tceys(run) / adopted(year) - 1)
    }, cases$year, cases$agreements)
  )
}

managed_tceys <- function(run) c(run_values(run$results[[1]], "tcey", each = TRUE))

# How far log shares move in eight years, beyond what they move in one. The difference of squares
# leaves out survey errors that are independent from year to year. `shares` has a row for each year.
share_drift <- function(shares) {
  sqrt(mean(diff(log(shares), 8)^2) - mean(diff(log(shares), 1)^2))
}

# The same under the survey rule, over as many years as the real survey covers.
simulated_drift <- function(model, share_sigma = model$recruitment$share_sigma, seed = 1) {
  model$recruitment$share_sigma <- share_sigma
  run <- without_capped(simulate(model, 400, seed, 28, policy_iphc(areas = "regulatory")))
  index <- function(...) matrix(run_values(run$results[[1]], ...), 28)
  share_drift(do.call(cbind, lapply(regulatory_areas, function(area) {
    index("setline_index", area) / index("setline_coastwide")
  })))
}
