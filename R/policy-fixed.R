# Fishing rates or catches that are set in advance.

#' Fixed fishing rates or catches
#'
#' Policies that do not respond to the stock, for [simulate()][simulate.halibut_model].
#'
#' A fleet or area that is not listed is not fished. Without an `area` column, the value applies in
#' each area, and for a catch a message gives the total. With a `year` column, a fleet's value in an
#' area holds from its year until the next one given, and before its first year the fleet does not
#' fish there.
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

# The policy's catches are taken as shares of each year's `catch`.
scale_catches <- function(policy, catch, model, years) {
  spec <- checked_model_spec(leading_model(model))
  shares <- fixed_values(policy$data, "catch", spec, years)
  totals <- colSums(shares, na.rm = TRUE)
  # The run's last year only gives the stock at its start.
  empty <- which(utils::head(totals, -1) == 0)
  if (length(empty) > 0) {
    abort("{.arg policy} has no catch in year {years[empty[1]]}, so it gives no shares: give some
           fleet a catch.")
  }
  scaled <- key_grid(list(fleet = spec$fleets, area = spec$areas, year = years))
  totals[totals == 0] <- 1
  scaled$catch <- rep(catch, each = nrow(shares)) * as.vector(shares) /
    rep(totals, each = nrow(shares))
  policy_fixed_catch(scaled[!is.na(scaled$catch), ])
}

fixed_kind <- function(maker, column, title, ...) {
  list(maker = maker, table = "data", by_year = "data",
       facts = function(policy) fact("rule", title),
       spec = function(policy, spec, years) fixed_spec(policy$data, column, spec, years), ...)
}

fixed_f_kind <- fixed_kind(policy_fixed_f, "f", "Fixed fishing rates")

fixed_catch_kind <- fixed_kind(
  policy_fixed_catch, "catch", "Fixed catches", with_catch = scale_catches,
  set_aside = function(policy) NULL,
  sharing = function(policy) {
    vctrs::vec_rbind(fact("rule", "Each fleet and area takes a fixed share of the catch."),
                     fact("shares", row_words(policy$data, "catch"), "In proportion to"),
                     fingerprint_fact(policy))
  }
)
