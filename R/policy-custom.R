#' A policy written in R
#'
#' `rule(year, observed)` is called once a year for many replicates at once, so write it with vector
#' arithmetic.
#'
#' `observed` has a row for each `replicate` and `area`, with that area's estimated
#' `spawning_biomass` and `exploitable_biomass`, its `setline_index`, and the replicate's
#' `setline_coastwide` and `trawl_index`. An index is `NA` where there is no such survey.
#'
#' The rule returns a data frame of `replicate`, `area`, `fleet` and `catch`: limits on dead catch.
#' Without `replicate` or `area`, a row applies to each. A fleet that is never listed in an area
#' does not fish there; one that is listed needs a row for every replicate. A bad value stops the
#' run with an error that names the year, replicate and fleet.
#'
#' Replicates come in blocks of up to 5,000, each taken through all its years. Results do not depend
#' on the blocks if the rule treats each replicate by itself and draws no random numbers. Functions
#' and values that it takes from the workspace are sent to \pkg{future} workers, but are not saved
#' with the policy by [saveRDS()].
#'
#' @param rule A function of `year` and `observed`.
#' @param error From [management_error()] or [perfect_information()]. Implementation error falls on
#'   the directed fleet; other fleets take their limits in full.
#' @inheritParams policy_abm
#' @return A `halibut_policy`, for [simulate()][simulate.halibut_model].
#' @examples
#' fifth <- policy_custom(function(year, observed) {
#'   data.frame(observed[c("replicate", "area")], fleet = "directed",
#'              catch = 0.2 * observed$exploitable_biomass)
#' })
#' summary(simulate(halibut_model(), nsim = 100, seed = 1, years = 20, policy = fifth))
#' @export
policy_custom <- function(rule, error = perfect_information(), surveys = survey_design(),
                          directed = NULL) {
  check_given(rule, "rule")
  arguments <- if (rlang::is_closure(rule)) names(formals(rule))
  if (length(arguments) < 2 && !"..." %in% arguments) {
    abort("{.arg rule} must be a function of {.arg year} and {.arg observed}.")
  }
  new_policy("custom", rule = rule, error = check_management_error(error),
             surveys = check_survey_design(surveys),
             directed = if (!is.null(directed)) check_string(directed))
}

custom_spec <- function(policy, spec, years) {
  list(kind = "custom", monitoring = monitoring_spec(policy, spec),
       implementation = error_spec(policy$error$implementation),
       consult = rule_caller(policy$rule, spec$fleets, spec$areas, years))
}

# The function that the core calls each year. `values` are as ExternalManager::report() wrote them.
rule_caller <- function(rule, fleets, areas, years) {
  force(list(rule, fleets, areas, years))  # or workers would be sent the caller's frame
  columns <- c("spawning_biomass", "exploitable_biomass", "setline_index", "setline_coastwide",
               "trawl_index")
  function(step, first, count, values) {
    levels <- list(fleet = fleets, area = areas, replicate = as.integer(first - 1 + seq_len(count)))
    values <- matrix(nan_as_na(values), length(columns))
    seen <- stats::setNames(lapply(seq_along(columns), function(row) values[row, ]), columns)
    observed <- tibble::new_tibble(c(rev(key_grid(levels[-1])), seen), nrow = ncol(values))
    year <- years[step]
    answer <- withCallingHandlers(rule(year, observed), error = function(error) {
      abort("The custom rule failed in year {year}.", parent = error)
    })
    rule_limits(answer, levels, year)
  }
}

# The rule's answer by fleet, area and replicate; NA where a fleet does not fish.
rule_limits <- function(answer, levels, year) {
  name <- sprintf("rule(%s, observed)", year)
  answer <- check_table(answer, c("fleet", "catch"), c("replicate", "area"), name, TRUE)
  for (key in setdiff(names(levels), names(answer))) {
    rows <- nrow(answer)
    answer <- vctrs::vec_rep(answer, length(levels[[key]]))
    answer[[key]] <- rep(levels[[key]], each = rows)
  }
  refuse <- function(keys, problem, remedy) {
    abort(c("In year {year}, the custom rule gave {problem} for {describe_keys(rev(keys))}.",
            i = "{remedy}"))
  }
  at <- function(row) answer[row, names(levels)]

  slot <- 1
  for (key in rev(names(levels))) {
    position <- match(answer[[key]], levels[[key]])
    if (anyNA(position)) {
      refuse(at(which(is.na(position))[1]), paste("an unknown", key),
             sprintf("Use one of %s.", toString(levels[[key]], width = 60)))
    }
    slot <- (slot - 1) * length(levels[[key]]) + position
  }
  bad <- if (is.numeric(answer$catch)) !is.finite(answer$catch) | answer$catch < 0 else slot > 0
  if (any(bad)) {
    row <- which(bad)[1]
    refuse(at(row), paste("a catch of", describe(answer$catch[row])),
           "A catch must be a finite number, at least 0.")
  }
  if (anyDuplicated(slot)) refuse(at(anyDuplicated(slot)), "two rows", "Give one row for each.")

  limits <- matrix(NA_real_, length(levels$fleet) * length(levels$area), length(levels$replicate))
  limits[slot] <- as.double(answer$catch)
  listed <- !is.na(limits)
  gaps <- which(!listed & rowSums(listed) > 0)
  if (length(gaps) > 0) {
    refuse(key_grid(levels)[gaps[1], ], "no row", "Give a catch of 0 to close a fishery.")
  }
  limits
}
