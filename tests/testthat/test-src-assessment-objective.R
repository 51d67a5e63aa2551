cases <- lapply(1:30, random_assessment_case)
fits <- lapply(cases, fit_random_case)

# A fit's problem at a random point, with exact catches or with the rates as parameters.
random_point <- function(case, fit, seed, is_free) {
  withr::local_seed(seed)
  problem <- fit$problem
  problem$design$catch_sd <- if (is_free) 0.01 else 0
  terms <- grep("^log_rate", names(coef(fit)), value = TRUE, invert = TRUE)
  for (row in if (is_free) rev(which(fit$data$catch$catch > 0))) {
    catch <- fit$data$catch[row, ]
    terms <- append(terms, paste("log_rate", catch$fleet, catch$year, sep = ":"),
                    match(paste0("deviation:", catch$year), terms))
  }
  point <- stats::setNames(stats::rnorm(length(terms), sd = 0.2), terms)
  middles <- grep("^[ab]50", terms, value = TRUE)
  point[middles] <- point[middles] + coef(fit)[middles]
  point[grepl("^logit|^log_rate", terms)] <- -2
  # A small stock makes the cap bind, and F high.
  small <- if (case$equation == "pope") 30 else 120
  point[["log_r0"]] <- log(if (seed %% 2 == 0) small else 600)
  problem$adjustment <- NULL
  if (case$bias == "ramp") {
    problem$adjustment <- case$adjustment <- stats::setNames(stats::runif(length(terms), 0, 0.18),
                                                             terms)
  }
  list(case = case, problem = problem, point = point)
}

test_that("the objective and its adjoint are right for every mix of options", {
  tried <- character()
  for (seed in seq_along(cases)) for (is_free in c(FALSE, TRUE)) {
    at <- random_point(cases[[seed]], fits[[seed]], seed, is_free)
    problem <- at$problem
    objective <- function(points) assessment_histories(problem, points)$objective
    if (!is.finite(objective(at$point))) next # Baranov's equation has no solution
    expected <- plain_objective(at$case, at$point)
    step <- diag(1e-6, length(at$point))
    slope <- (objective(at$point + step) - objective(at$point - step)) / 2e-6
    for (kernel in core_kernels()) {
      problem$kernel <- kernel
      found <- core_assessment_evaluate(problem, at$point)
      expect_equal(found$objective, expected, tolerance = 1e-10, label = paste(seed, kernel))
      expect_equal(found$gradient, slope, tolerance = 1e-6, label = paste(seed, kernel))
    }
    tried <- c(tried, paste(at$case$equation, is_free),
               if (found$parts[["harvest_cap"]] > 0) "capped")
  }
  expect_length(table(tried), 5)
  expect_gt(min(table(tried)), 3)
})

test_that("Baranov's equation shares a catch among any number of fleets as it does for one", {
  inputs <- example_assessment_inputs()
  one <- example_assessment(catch_equation = "baranov")
  for (count in c(3, 7)) {
    fleets <- c("trawl", paste("fleet", seq_len(count - 1)))
    catch <- merge(inputs$catch[-2], data.frame(fleet = fleets, share = proportions(1:count)))
    many <- example_assessment(
      model = update(inputs$model, fleets = data.frame(fleet = fleets, selectivity = 1)),
      catch = transform(catch, catch = catch * share, share = NULL), catch_equation = "baranov",
      sources = data.frame(source = fleets[-1], selectivity = "trawl")
    )
    expect_equal(predict(many), predict(one), tolerance = 1e-5)
  }
})

test_that("a fit's model replays the fit for every mix of options", {
  compared <- character()
  for (fit in fits) {
    if (!fit$converged || fit$parts[["harvest_cap"]] > 0) next
    replayed <- stock_series(replay(fit$model))
    expect_equal(replayed$spawning_biomass, predict(fit)$spawning_biomass, tolerance = 1e-9)
    expect_equal(replayed$recruits, predict(fit)$recruits, tolerance = 1e-9)
    compared <- c(compared, fit$model$timing)
  }
  expect_gt(min(table(factor(compared, c("mid", "continuous")))), 8)
})
