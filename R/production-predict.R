#' @rdname production_fit_methods
#' @export
predict.halibut_production_fit <- function(object, catch = NULL, level = 0.95, ...) {
  check_dots_empty(...)
  level <- check_level(level)
  if (object$method == "observation") {
    future <- check_future_catch(catch, max(object$data$year))
    return(project_production(name_points(object), future, level))
  }
  if (!is.null(catch)) {
    abort(c("{.arg catch} cannot be projected from a regression.",
            i = "Fit with {.code method = \"observation\"}."))
  }
  tibble::tibble(object$data, object$fitted,
                 harvest_rate = object$data$catch / object$fitted$biomass,
                 biomass_lower = NA_real_, biomass_upper = NA_real_, projected = FALSE)
}

check_future_catch <- function(catch, last_year) {
  if (is.null(catch)) return(numeric())
  if (NROW(catch) > 10000) abort("{.arg catch} has {NROW(catch)} years; give at most 10000.")
  if (!is.data.frame(catch)) return(unname(check_numbers(catch, min = 0, max = 1e100)))
  future <- check_catch_series(check_table(catch, c("year", "catch")), "catch")
  if (future$year[1] != last_year + 1) {
    abort("{.arg catch} must start in {last_year + 1}, the year after the data, not
           {future$year[1]}.")
  }
  future$catch
}

project_production <- function(fit, future, level) {
  catch <- c(fit$data$catch, future)
  rows <- seq_along(catch)
  year <- fit$data$year[1] + rows - 1
  biomass_at <- function(point, catch) {
    exp(point[["k"]]) * core_relative_biomass(fit$spec$fox, point, catch)
  }
  biomass <- biomass_at(fit$point, catch)
  edges <- edge_points(fit, level)
  paths <- cbind(biomass, apply(edges, 2, biomass_at, catch))[rows, ]
  unbounded <- any(edges["k", ] > fit$spec$upper[["k"]] - 1e-6)

  last <- which(biomass[-1] == 0)[1]
  if (!is.na(last)) {
    catch[last:length(catch)] <- 0
    catch[last] <- biomass_at(fit$point, catch)[last + 1]
    warn("The stock cannot supply the catch of {year[last]}: it is emptied in that year.",
         class = "halibut_collapse")
  }
  biomass <- biomass[rows]
  predicted_cpue <- fit$estimates[["q"]] * biomass
  projected <- rows > nrow(fit$data)
  per <- function(amount) ifelse(catch > 0, catch / amount, 0)
  tibble::tibble(year, catch, cpue = fit$data$cpue[rows],
                 effort = ifelse(projected, per(predicted_cpue), fit$data$effort[rows]),
                 biomass, predicted_cpue, harvest_rate = per(biomass),
                 biomass_lower = apply(paths, 1, min),
                 biomass_upper = if (unbounded) Inf else apply(paths, 1, max), projected)
}
