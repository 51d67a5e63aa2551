inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("the fit finds the parameters that made the example data", {
  expect_true(fit$converged)
  table <- summary(fit, level = 0.999)$coefficients
  expect_identical(table$term, c("r0", "a50:trawl", "width:trawl", "a50:survey", "width:survey"))
  truth <- c(4000, 4, 2.5, 2.5, 2)
  expect_true(all(table$lower < truth & truth < table$upper))
  expect_equal(fit$catchability[["survey"]], 0.004, tolerance = 0.15)
  expect_output(print(fit), "Spawning biomass in 2024")
  expect_output(print(summary(fit)), "a50:survey")
})

test_that("row order, units, counts and identical sexes or areas change nothing", {
  backwards <- function(table) table[rev(seq_len(nrow(table))), ]
  same <- example_assessment(catch = transform(backwards(inputs$catch), catch = catch * 1e3),
                             index = transform(backwards(inputs$index), index = index * 1e-6),
                             ages = transform(backwards(inputs$ages), proportion = proportion * 37))
  expect_equal(predict(same)$spawning_biomass, 1e3 * predict(fit)$spawning_biomass,
               tolerance = 1e-5)

  split <- update(inputs$model, combined_sexes = FALSE,
                  recruitment = beverton_holt(1, 0.75, 0.5, share = c(east = 0.3, west = 0.7)))
  catch <- merge(transform(inputs$catch, catch = catch / 2), data.frame(area = c("east", "west")))
  halves <- example_assessment(model = split, catch = catch)
  expect_equal(halves$objective, fit$objective)
  expect_equal(predict(halves)$spawning_biomass, predict(fit)$spawning_biomass / 2,
               tolerance = 1e-5)
})

test_that("areas are pooled in their unfished proportions", {
  biology <- merge(inputs$model$biology, data.frame(area = c("east", "west"), size = c(1.7, 0.7)))
  model <- update(inputs$model, biology = transform(biology, weight = weight * size, size = NULL),
                  recruitment = beverton_holt(1, 0.75, 0.5, share = c(east = 0.3, west = 0.7)))
  pooled <- example_assessment(model = model)
  expect_equal(pooled$objective, fit$objective)
  expect_equal(stock_series(replay(pooled$model))$spawning_biomass, predict(fit)$spawning_biomass,
               tolerance = 1e-5)
})

test_that("a fit says when the data cannot fix the scale, and a prior mends that", {
  flat <- transform(inputs$index, index = 50)
  unfished <- with(inputs$model$biology, exp(-0.2 * age) / ifelse(age == 12, 1 - exp(-0.2), 1))
  ages <- transform(inputs$ages, proportion = unfished[age] * stats::plogis(age - 3))
  expect_warning(example_assessment(index = flat, ages = ages), "cannot fix the scale",
                 class = "halibut_no_scale")
  prior <- data.frame(source = "survey", catchability = 1e-4, catchability_sd = 0.1)
  expect_no_warning(example_assessment(index = flat, ages = ages, sources = prior))
  domes <- data.frame(source = c("trawl", "survey"), selectivity = "domed")
  expect_warning(example_assessment(sources = domes), class = "halibut_all_domed")
})

test_that("a fit needs no age samples where selectivity is given", {
  fleets <- data.frame(fleet = rep(c("trawl", "survey"), each = 12), age = 1:12,
                       selectivity = c(selectivity_logistic(1:12, 4, 6.5),
                                       selectivity_logistic(1:12, 2.5, 4.5)))
  model <- update(inputs$model, fleets = fleets)
  expect_no_warning(plain <- example_assessment(model = model, ages = NULL, initial = "unfished"))
  table <- summary(plain)$coefficients
  expect_true(table$lower < 4000 && 4000 < table$upper)
  expect_identical(nrow(residuals(plain, "ages")), 0L)
  expect_refusal(autoplot(plain, "ages"), "no age samples")
})

test_that("where the harvest cap binds, the fit and its model take the catch that it allows", {
  for (seed in 2:3) {
    case <- utils::modifyList(random_assessment_case(seed), list(equation = "pope", bias = "full"))
    # A survey of known selectivity and catchability holds the stock too small for the last catches.
    case$sources[c(1, 2, 4), c("selectivity", "by_sex")] <- list("given", FALSE)
    case$sources[4, c("unit", "catchability", "catchability_sd")] <- list("biomass", 1, 0.01)
    case$index$cv[case$index$survey == "t"] <- 0.03
    case$catch$catch[case$catch$year == 2012] <- c(2000, 800)
    capped <- fit_random_case(case)
    expected <- transform(case$catch, catch = plain_taken(case, coef(capped)))
    expect_lt(max((expected$catch / case$catch$catch)[expected$year == 2012]), 0.99)
    in_order <- function(rows) rows_like(expected, rows, c("year", "fleet"))$catch
    expect_each_near(capped$taken, in_order(capped$data$catch), 1e-8)
    past <- capped$model$past_fishing
    expect_each_near(past$catch, in_order(past), 1e-8)
  }
})

test_that("the catch taken is the data's, less what the harvest cap withholds", {
  fit <- example_assessment()
  expect_identical(fit$taken, fit$data$catch$catch)

  # The last year's fish do not depend on its catch. So a vast one takes 95% of those that live to
  # the middle of the year, whose biomass is the catch over the rate.
  problem <- fit$problem
  last <- problem$years
  problem$inputs[[last]]$selectivity[] <- 1
  problem$design$sources[[1]]$form <- "given"
  problem$catch[last] <- 1e6 * problem$catch[last]
  point <- fit$estimates[!grepl(":trawl", names(fit$estimates))]
  problem$catch[-last] <- 0
  biomass <- problem$catch[last] / assessment_histories(problem, point)$rates[last]
  expect_equal(core_assessment_evaluate(problem, point)$taken, c(numeric(last - 1), 0.95 * biomass))
})

test_that("the ramp lowers each year class by half of the variance that the data remove", {
  late <- withr::with_seed(1, fit_plain_stock(plain_stock(seen = 28:40, sigma = 0.9)))
  terms <- paste0("deviation:", 1972:2010)
  series <- predict(late)
  depletion <- series$relative_biomass[-40]
  on_curve <- exp(coef(late)[["log_r0"]]) * 3.2 * depletion / (0.2 + 3 * depletion)
  lowered <- unname(coef(late)[terms] - log(series$recruits[-1] / on_curve))
  expect_lt(max(abs(lowered - (0.81 - diag(vcov(late))[terms]) / 2)), 0.001)
  expect_lt(lowered[1], 0.05 * 0.81 / 2)
  expect_gt(lowered[32], 0.9 * 0.81 / 2)
})

test_that("sources whose data all come before first_year drop out", {
  early <- function(table, ...) rbind(table, transform(table[table$year < 2002, ], ...))
  sources <- data.frame(source = c("old", "survey"), selectivity = c("domed", "old"),
                        catchability = c(1, NA), catchability_sd = c(0.1, NA))
  ages <- inputs$ages[inputs$ages$source == "survey" | inputs$ages$year >= 2002, ]
  later <- function(...) predict(example_assessment(..., initial = "fished", first_year = 2002))
  expect_equal(later(index = early(inputs$index, survey = "old"), sources = sources,
                     ages = early(ages, source = "old")),
               later(sources = data.frame(source = "survey", selectivity = "domed")))
  expect_refusal(later(sources = sources), "unknown source")
})

test_that("after decades of heavy fishing the rates become parameters, and the fit says so", {
  stock <- withr::with_seed(1, plain_stock(c(rep(1.2, 40), rep(0.3, 6)), "baranov", oldest = 8))
  heavy <- fit_plain_stock(stock)
  expect_true(heavy$converged)
  expect_output(print(summary(heavy)), "rates\\s+are\\s+parameters")
  expect_equal(exp(coef(heavy)[["log_rate:net:1990"]]), 1.2, tolerance = 0.2)
  expect_lt(max(abs(log(heavy$taken / stock$inputs$catch$catch))), 0.01)
  expect_equal(stock_series(replay(heavy$model))$spawning_biomass, predict(heavy)$spawning_biomass)
  expect_true(all(retrospective(heavy, 2)$peels$converged))

  # Each member has its own rates, in a replay and before a projection.
  points <- withr::with_seed(1, draw_estimates(heavy, 4))
  ensemble <- ensemble_at(heavy, points)
  expect_equal(stock_series(replay(ensemble))$spawning_biomass,
               c(assessment_histories(heavy$problem, points)$spawning_biomass))
  next_year <- numbers_at_age(simulate(ensemble, 4, 1, 1, fixed_rate(0, "net"), keep = "ages"))
  expected <- apply(points, 2, function(point) core_assessment_status(heavy$problem, point)$numbers)
  expect_equal(matrix(next_year$numbers, 8)[-1, ], expected[-1, ])
})

test_that("a long fit stops soon after an interrupt", {
  skip_on_os("windows")
  skip_on_cran()
  stock <- withr::with_seed(1, plain_stock(rep(0.1, 2500), oldest = 6))
  job <- parallel::mcparallel(tryCatch({
    local_replacement(core_assessment_fit = local({
      search <- core_assessment_fit
      function(problem) {
        system2("sh", c("-c", shQuote(paste("sleep 1; kill -INT", Sys.getpid()))), wait = FALSE)
        search(problem)
      }
    }))
    fit_plain_stock(stock)
  }, interrupt = function(condition) "stopped"))
  result <- parallel::mccollect(job, wait = FALSE, timeout = 60)
  if (is.null(result)) tools::pskill(job$pid, tools::SIGKILL)
  expect_identical(result[[1]], "stopped")
})
