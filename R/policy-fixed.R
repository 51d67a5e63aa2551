# Fishing rates or catches that are set in advance.

#' Fixed fishing rates or catches
#'
#' Policies that do not respond to the stock, for [simulate()][simulate.halibut_model].
#'
#' A fleet or area that is not listed is not fished. Without an `area` column, the value applies in
#' each area, and for a catch a message gives the total. With a `year` column,
#' a fleet's value in an area holds from its year until the next
#' one given, and before its first year the fleet does not fish there.
#'
#' @param data A data frame with `fleet` and either `f` or `catch`, and optionally `area` and
#'   `year`. `f` is the instantaneous rate at a selectivity of 1, or the harvest rate under timings
#'   `"start"` and `"mid"`. `catch` is all dead catch, in the model's unit of biomass.
#' @return A `halibut_policy`.
#' @examples
#' policy_fixed_f(data.frame(fleet = "directed", f = 0.2))
#' policy_fixed_catch(data.frame(fleet = "directed", area = c("bsai", "other"), catch = c(4, 30)))
#' @export
policy_fixed_f <- function(data) {
  new_policy("fixed_f", data = check_fixed_table(data, "f"))
}

#' @rdname policy_fixed_f
#' @export
policy_fixed_catch <- function(data) {
  new_policy("fixed_catch", data = check_fixed_table(data, "catch"))
}

fixed_spec <- function(data, column, spec, years) {
  note_repeated_amount(data, "catch", "policy", list(area = spec$areas))
  values <- fixed_values(data, column, spec, years)
  orders <- list(kind = "fixed", catch = values * NA, f = values * NA)
  orders[[column]] <- values
  orders
}
