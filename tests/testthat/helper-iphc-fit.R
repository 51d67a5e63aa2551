# The penalised least squares behind iphc_model(). tools/fit-iphc-model.R writes its results, and a
# test repeats it on the assessment of 2019. `data` is from iphc_data().

iphc_share_knots <- seq(1988, 2024, 3)

# The parameters on the scales that the search uses.
iphc_first_guess <- function(data) {
  list(stock = log(c(r0 = 30, female_mortality = 0.16, run_in_f = 0.08)),
       early = c(0.5, 1, 0), classes = rep(0, data$last - 1992),
       movement = stats::qlogis(c(young_out = 0.075, adult_out = 0.075, inward = 0.005)),
       share = 0, swings = 0 * iphc_share_knots)
}

# Three blocks stand for the early year classes, and those of 1993-2017 average 1.
iphc_values_of <- function(parameters, data) {
  years <- 1950:(data$last + 1)
  classes <- exp(parameters$classes) / mean(exp(parameters$classes[1:25]))
  swings <- stats::approx(iphc_share_knots, parameters$swings, years, rule = 2)$y * (years < 2025)
  c(as.list(exp(parameters$stock)), as.list(stats::plogis(parameters$movement)), list(
    recruits = data.frame(year = 1976:data$last,
                          multiplier = c(rep(exp(parameters$early), c(12, 1, 4)), classes)),
    shares = data.frame(year = years, bsai = stats::plogis(parameters$share + swings))
  ))
}

# Gives a function from values to their history, from 1950 to the year after the data. The model is
# checked once, and each trial then changes the arrays that the engine reads.
iphc_projector <- function(data) {
  years <- 1950:(data$last + 1)
  fishing <- vctrs::vec_rbind(iphc_run_in_fishing(1, 1950), data$removals,
                              iphc_run_in_fishing(0, max(years)))
  guess <- iphc_values_of(iphc_first_guess(data), data)
  model <- suppressWarnings(iphc_stock(guess, fishing, c(1950, 1997:2020)))
  spec <- model_spec(model)
  spec$calendar <- past_spec(spec, model)$calendar
  policy <- c(list(kind = "fixed"), spec$calendar[c("catch", "f")])
  description <- new_scenario(list(models = list(spec)), policy)$description
  weights <- matrix(spec$biology$weight, 120)[, spec$calendar$periods]
  dim(weights) <- c(30, 2, 2, length(years))
  gears <- lapply(c("setline", "trawl"), function(gear) iphc_selectivity(gear)$selectivity)
  request <- replay_request(length(years), 1)
  function(values) {
    spec$biology$natural_mortality[] <- rep(c(values$female_mortality, 0.15), each = 30)
    spec$recruitment$r0 <- values$r0
    shares <- values$shares$bsai[match(spec$period_starts, years, length(years))]
    spec$recruitment$share[] <- rbind(shares, 1 - shares)
    spec$calendar$multipliers[years %in% values$recruits$year] <- values$recruits$multiplier
    spec$calendar$f <- spec$calendar$f * values$run_in_f
    spec$movement$rate[] <- matrix(iphc_movement(values)$rate, 30)[, c(1, 1, 2, 2)]
    scenario <- list(ensemble = list(models = list(spec)), policy = policy)
    result <- c(description, run_block(list(scenario), request)[[1]])
    c(lapply(stats::setNames(nm = c("spawning_biomass", "spr", "recruits")), run_values,
             result = result),
      iphc_surveys(weights * c(result$numbers), gears[[1]], gears[[2]]),
      channel_columns(result, "fishing_mortality"))
  }
}

# Fit less target: a log ratio for amounts, and a difference for shares. Recruits and the trawl
# index have a free scale.
iphc_misfits <- function(projected, data) {
  at <- function(name) projected[[name]][data[[name]]$year - 1949]
  ratio <- function(name) log(at(name) / data[[name]]$value)
  centred <- function(x, sd = 1 + 0 * x) x - stats::weighted.mean(x, sd^-2)
  list(spawning_biomass = ratio("spawning_biomass"), spr = at("spr") - data$spr$value,
       survey_share = at("survey_share") - data$survey_share$value,
       recruits = centred(ratio("recruits"), data$recruits$sd),
       trawl_index = centred(ratio("trawl_index")))
}

# Each term is divided by its standard deviation. The SPR of 1995 was about 0.48, and the IPHC's
# movement rates pool to 0.075 a year out of the BSAI. The prior for recruits is centred on 1, and
# from 2014 on `recent`.
iphc_residuals <- function(parameters, project, data, recent, follows_trawl) {
  values <- iphc_values_of(parameters, data)
  projected <- project(values)
  misfit <- iphc_misfits(projected, data)
  classes <- values$recruits[values$recruits$year >= 1993, ]
  today <- projected$spawning_biomass[data$last + 1 - 1949]
  c(c(misfit$spawning_biomass, log(today / data$today)) / 0.03,
    c(misfit$spr, projected$spr[1995 - 1949] - 0.48) / 0.02, misfit$survey_share / 0.02,
    misfit$recruits / data$recruits$sd, if (follows_trawl) misfit$trawl_index / 0.12,
    parameters$early / 2, log(classes$multiplier / ifelse(classes$year >= 2014, recent, 1)) / 0.7,
    (parameters$movement - iphc_first_guess(data)$movement) / c(1.5, 0.5, 1.5), parameters$swings)
}

# Levenberg-Marquardt, on the groups of parameters named in `free`.
iphc_search <- function(parameters, free, residuals_of) {
  with_free <- function(point) replace(parameters, free, utils::relist(point, parameters[free]))
  residuals_at <- function(point) residuals_of(with_free(point))
  point <- unlist(parameters[free])
  damping <- 1
  for (step in 1:200) {
    here <- residuals_at(point)
    jacobian <- vapply(seq_along(point), function(index) {
      (residuals_at(replace(point, index, point[index] + 1e-6)) - here) / 1e-6
    }, here)
    repeat {
      move <- -solve(crossprod(jacobian) + diag(damping, length(point)), crossprod(jacobian, here))
      gain <- sum(here^2) - sum(residuals_at(point + c(move))^2)
      if (isTRUE(gain > -1e-9)) break
      damping <- damping * 10
    }
    point <- point + c(move)
    damping <- max(damping / 10, 1e-3)
    if (gain < 1e-5) return(with_free(point))
  }
  stop("The fit did not converge.")
}

# The tables of inst/extdata/iphc_fit, for the central set or for `all_sets`. `recent` is a
# judgement: it is about the mean multiplier of 2007-2017.
fit_iphc <- function(data, recent = 0.74, all_sets = FALSE) {
  project <- iphc_projector(data)
  fit <- function(parameters, free, follows_trawl = FALSE) {
    iphc_search(parameters, free, function(trial) {
      iphc_residuals(trial, project, data, recent, follows_trawl)
    })
  }
  sets <- list(central = fit(iphc_first_guess(data), c("stock", "early", "classes", "movement")))
  if (all_sets) { # which keep the central one's stock and year classes
    changed <- function(...) utils::modifyList(sets$central, list(...))
    slow <- stats::qlogis(c(young_out = 0.02, adult_out = 0.02, inward = 0.001))
    sets$slow <- fit(changed(movement = slow), "share")
    sets$nursery <- fit(changed(share = stats::qlogis(0.7)), "movement")
    sets$varying <- fit(sets$central, c("movement", "share", "swings"), follows_trawl = TRUE)
  }
  # The values have five digits, and the rates are those that take the removals under them.
  values <- lapply(sets, function(parameters) {
    rapply(iphc_values_of(parameters, data), signif, "numeric", how = "replace", digits = 5)
  })
  by_set <- function(table_of) vctrs::vec_rbind(!!!lapply(values, table_of), .names_to = "set")
  list(
    parameters = by_set(function(set) data.frame(Filter(is.numeric, set))),
    recruits = values$central$recruits,
    shares = by_set(function(set) set$shares[c(TRUE, diff(set$shares$bsai) != 0), ]),
    rates = by_set(function(set) {
      rates <- matrix(project(set)$fishing_mortality, 10)[, 1996:data$last - 1949]
      rates <- data.frame(data$removals[c("year", "area", "fleet")], f = signif(c(rates), 4))
      rates[rates$f > 0, ]
    }),
    misfits = by_set(function(set) iphc_misfit_table(project(set), data))
  )
}

iphc_misfit_table <- function(projected, data) {
  misfit <- iphc_misfits(projected, data)
  vctrs::vec_rbind(!!!lapply(names(misfit), function(quantity) {
    target <- data[[quantity]]
    worst <- which.max(abs(misfit[[quantity]]))
    correlation <- stats::cor(projected[[quantity]][target$year - 1949], target$value)
    data.frame(quantity, rmse = signif(sqrt(mean(misfit[[quantity]]^2)), 2),
               worst = signif(misfit[[quantity]][[worst]], 2), worst_year = target$year[worst],
               correlation = round(correlation, 2))
  }))
}
