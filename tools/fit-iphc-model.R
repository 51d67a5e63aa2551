# Fits iphc_model() to the IPHC's published results by penalised least squares, and writes the
# fitted values to inst/extdata/iphc_fit/. It also writes a summary of the misfits for the vignette;
# the data themselves are not shipped.
#   make library && HALIBUT_DATA=<folder> R_LIBS=output/library Rscript tools/fit-iphc-model.R
library(halibut)
source("tests/testthat/helper-iphc.R")
internal <- asNamespace("halibut")
data <- iphc_data(function(name) utils::read.csv(file.path(Sys.getenv("HALIBUT_DATA"), name)))
years <- 1950:2025
knots <- seq(1988, 2024, 3)

# The parameters on the scales that the search uses, and the model's values from them.
start <- list(stock = log(c(r0 = 30, female_mortality = 0.16, run_in_f = 0.08)),
              early = c(0.5, 1, 0), classes = rep(0, 30),
              movement = stats::qlogis(c(young_out = 0.075, adult_out = 0.075, inward = 0.005)),
              share = 0, swings = rep(0, length(knots)))

values_of <- function(parameters) {
  # Three blocks stand for the early year classes, and those of 1993-2017 average 1.
  classes <- exp(parameters$classes) / mean(exp(parameters$classes[1:25]))
  swings <- stats::approx(knots, parameters$swings, years, rule = 2)$y * (years < 2025)
  c(as.list(exp(parameters$stock)), as.list(stats::plogis(parameters$movement)), list(
    recruits = data.frame(year = 1976:2022,
                          multiplier = c(rep(exp(parameters$early), c(12, 1, 4)), classes)),
    shares = data.frame(year = years, bsai = stats::plogis(parameters$share + swings))
  ))
}

# The model is checked once. Each trial then changes the arrays that the engine reads.
fishing <- vctrs::vec_rbind(internal$iphc_run_in_fishing(1, 1950), data$removals,
                            internal$iphc_run_in_fishing(0, 2025))
model <- suppressWarnings(internal$iphc_stock(values_of(start), fishing, c(1950, 1997:2020)))
spec <- internal$model_spec(model)
past <- internal$past_spec(spec, model)
spec$calendar <- past$calendar
scenario <- internal$new_scenario(list(models = list(spec)), c(list(kind = "fixed"), past[-1]))
weights <- array(spec$biology$weight, c(30, 2, 2, length(years)))
gears <- lapply(c("setline", "trawl"), function(gear) internal$iphc_selectivity(gear)$selectivity)

project <- function(values) {
  spec$biology$natural_mortality[] <- rep(c(values$female_mortality, 0.15), each = 30)
  spec$recruitment$r0 <- values$r0
  spec$recruitment$share[] <- rbind(values$shares$bsai, 1 - values$shares$bsai)
  spec$calendar$multipliers[years %in% values$recruits$year] <- values$recruits$multiplier
  spec$movement$rate[] <- matrix(internal$iphc_movement(values)$rate, 30)[, c(1, 1, 2, 2)]
  scenario$ensemble$models[[1]] <- spec
  scenario$policy$f <- past$f * values$run_in_f
  request <- list(seed = 0, max_f = 20, keep = "ages", threads = 1, window = c(1L, length(years)),
                  first_replicate = 1, replicates = 1)
  result <- c(scenario$description, internal$run_block(list(scenario), request)[[1]])
  c(lapply(stats::setNames(nm = c("spawning_biomass", "spr", "recruits")), internal$run_values,
           result = result),
    iphc_surveys(weights * c(result$numbers), gears[[1]], gears[[2]]),
    internal$channel_columns(result, "fishing_mortality"))
}

# Fit less target: a log ratio for amounts, and a difference for shares. Recruits and the trawl
# index have a free scale.
misfits <- function(projected) {
  at <- function(name) projected[[name]][match(data[[name]]$year, years)]
  ratio <- function(name) log(at(name) / data[[name]]$value)
  centred <- function(x) x - mean(x)
  list(spawning_biomass = ratio("spawning_biomass"), spr = at("spr") - data$spr$value,
       survey_share = at("survey_share") - data$survey_share$value,
       recruits = centred(ratio("recruits")), trawl_index = centred(ratio("trawl_index")))
}

# Each term is divided by its standard deviation. The IPHC put spawning biomass in 2025 at 149 Mlb,
# and the SPR of 1995 was about 0.48. Its movement rates pool to 0.075 a year out of the BSAI.
residuals_of <- function(parameters, follows_trawl) {
  values <- values_of(parameters)
  projected <- project(values)
  misfit <- misfits(projected)
  c(c(misfit$spawning_biomass, log(projected$spawning_biomass[years == 2025] / 149)) / 0.03,
    c(misfit$spr, projected$spr[years == 1995] - 0.48) / 0.02, misfit$survey_share / 0.02,
    misfit$recruits / 0.35, if (follows_trawl) misfit$trawl_index / 0.12,
    parameters$early / 2, log(utils::tail(values$recruits$multiplier, 30)) / 0.7,
    (parameters$movement - start$movement) / c(1.5, 0.5, 1.5), parameters$swings)
}

# Levenberg-Marquardt, on the groups of parameters named in `free`.
fit <- function(parameters, free, follows_trawl = FALSE) {
  with_free <- function(point) replace(parameters, free, utils::relist(point, parameters[free]))
  residuals_at <- function(point) residuals_of(with_free(point), follows_trawl)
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

# The other sets keep the central one's stock and year classes.
sets <- list(central = fit(start, c("stock", "early", "classes", "movement")))
changed <- function(...) utils::modifyList(sets$central, list(...))
slow_movement <- stats::qlogis(c(young_out = 0.02, adult_out = 0.02, inward = 0.001))
sets$slow <- fit(changed(movement = slow_movement), "share")
sets$nursery <- fit(changed(share = stats::qlogis(0.7)), "movement")
sets$varying <- fit(sets$central, c("movement", "share", "swings"), follows_trawl = TRUE)

# The shipped values have five digits, and the rates are those that take the removals under them.
values <- lapply(sets, function(parameters) {
  rapply(values_of(parameters), signif, "numeric", how = "replace", digits = 5)
})
write_table <- function(name, table_of, chosen = values) {
  table <- vctrs::vec_rbind(!!!lapply(chosen, table_of), .names_to = "set")
  if (length(chosen) == 1) table$set <- NULL
  dir.create("inst/extdata/iphc_fit", showWarnings = FALSE)
  utils::write.csv(table, file.path("inst/extdata/iphc_fit", paste0(name, ".csv")),
                   row.names = FALSE, quote = FALSE)
}
write_table("parameters", function(set) data.frame(Filter(is.numeric, set)))
write_table("recruits", function(set) set$recruits, values[1])
write_table("shares", function(set) set$shares[c(TRUE, diff(set$shares$bsai) != 0), ])
write_table("rates", function(set) {
  rates <- matrix(project(set)$fishing_mortality, ncol = length(years))[, years %in% 1996:2024]
  rates <- data.frame(data$removals[c("year", "area", "fleet")], f = signif(c(rates), 4))
  rates[rates$f > 0, ]
})
write_table("misfits", function(set) {
  projected <- project(set)
  misfit <- misfits(projected)
  vctrs::vec_rbind(!!!lapply(names(misfit), function(quantity) {
    target <- data[[quantity]]
    worst <- which.max(abs(misfit[[quantity]]))
    correlation <- stats::cor(projected[[quantity]][match(target$year, years)], target$value)
    data.frame(quantity, rmse = signif(sqrt(mean(misfit[[quantity]]^2)), 2),
               worst = signif(misfit[[quantity]][[worst]], 2), worst_year = target$year[worst],
               correlation = round(correlation, 2))
  }))
})
