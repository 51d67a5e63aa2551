# What the laws compare, and how a law is tried on many cases.

case_results <- function(case, x = case$world, policies = case$policies, years = case$stock$years,
                         nsim = 4) {
  run_results(simulate(x, nsim, case$seed, years, policies, threads = 1))
}

# Results that should differ by rounding alone. Each refit of an assessment goes on from the last
# one's curvature, which can magnify rounding up to the fits' tolerance. So those runs are cut
# short.
results_to_rounding <- function(case) {
  case_results(case, years = utils::head(case$stock$years, if (case$stock$is_assessed) 2 else Inf))
}

# Every series of a run as one table, with a `value` for each set of keys.
run_results <- function(run) {
  keys <- c("state", "policy", "replicate", "year", "area", "fleet")
  long <- function(series) {
    variables <- setdiff(names(series), c(keys, "member"))
    table <- vctrs::vec_rep(series[intersect(keys, names(series))], length(variables))
    table$variable <- rep(variables, each = nrow(series))
    table$value <- as.double(unlist(series[variables], use.names = FALSE))
    table
  }
  managed <- management_series(run)
  results <- vctrs::vec_rbind(long(stock_series(run)), long(catch_series(run)),
                              long(status_series(run)), managed[names(managed) != "member"])
  results$year <- as.double(results$year)
  results
}

# The shares and chances that a case's decision table and reference points give by default.
case_advice <- function(case) {
  stock <- case$stock
  if (!stock$has_past && !stock$is_halibut && is.null(case$model$relative_f)) return(double())
  table <- decision_table(case$model, 20 * stock$biomass, 3, 5, case$seed, threads = 1,
                          first_year = stock$years[1])
  points <- if (!is.null(case$model$relative_f)) {
    reference_points(case$model, 0.7, year = stock$years[1])
  }
  c(table$value[!table$measure %in% c("removals", "spawning_biomass")],
    points$total_catch[1] / stock$biomass)
}

# Two vectors, or two tables of results in any order. A difference is measured against the largest
# value of its variable. The catches are solved to 1e-9, and a rule can magnify that.
require_same <- function(actual, expected, what, tolerance = 1e-6) {
  if (!is.data.frame(expected)) {
    as_table <- function(value) {
      data.frame(variable = rep("value", length(value)), position = seq_along(value), value)
    }
    return(require_same(as_table(actual), as_table(expected), what, tolerance))
  }
  keys <- setdiff(names(expected), "value")
  rows <- vctrs::vec_match(expected[keys], actual[keys])
  if (anyNA(rows) || nrow(actual) != nrow(expected)) stop(what, " has other rows.", call. = FALSE)
  value <- actual$value[rows]
  size <- stats::ave(abs(expected$value), expected$variable,
                     FUN = function(values) max(1e-3, values, na.rm = TRUE))
  error <- ifelse(vctrs::vec_equal(value, expected$value, na_equal = TRUE), 0,
                  abs(value - expected$value) / size)
  wrong <- which(!(error <= tolerance) | is.na(error))
  if (length(wrong) == 0) return(invisible())
  first <- wrong[order((expected[["year"]] %||% seq_along(value))[wrong], -error[wrong])[1]]
  stop(sprintf("%s gives %.10g and not %.10g for %s.", what, value[first], expected$value[first],
               toString(paste(keys, unlist(expected[first, keys])))), call. = FALSE)
}

# `make test` takes the first few cases, and `make laws` sets HALIBUT_LAW_SEEDS to a range.
law_seeds <- function(count = 12) {
  range <- as.integer(strsplit(Sys.getenv("HALIBUT_LAW_SEEDS", paste0("1-", count)), "-")[[1]])
  seq(range[1], range[length(range)])
}

# "held", "unsuited" for a case that the law cannot be tried on, or else what went wrong. Some
# random stocks spawn so young that no fishing reaches a rule's target, which is rightly refused.
try_law <- function(law, seed) {
  tryCatch({
    without_wording(get(law)(seed))
    "held"
  }, case_unsuited = function(error) "unsuited", error = function(error) {
    message <- conditionMessage(error)
    if (grepl("^No fishing .* lowers the SPR", message)) "unsuited" else message
  })
}

expect_law <- function(law, seeds = law_seeds()) {
  outcomes <- vapply(seeds, try_law, "", law = law)
  broken <- which(!outcomes %in% c("held", "unsuited"))
  if (nzchar(Sys.getenv("HALIBUT_LAW_SEEDS"))) {
    cat(sprintf("%s: held in %d cases, broken in %d, and not tried in %d\n", law,
                sum(outcomes == "held"), length(broken), sum(outcomes == "unsuited")))
  }
  shown <- utils::head(broken, 5)
  testthat::expect(length(broken) == 0, c(
    sprintf("Seed %d: %s", seeds[shown], outcomes[shown]),
    "To repeat the first, run this in the package's folder:",
    "  laws <- new.env(parent = asNamespace(\"halibut\"))",
    "  testthat::source_test_helpers(\"tests/testthat\", laws)",
    sprintf("  laws$%s(%d)", law, seeds[broken[1]])
  ))
  if (length(seeds) >= 10) testthat::expect_lt(mean(outcomes == "unsuited"), 0.35)
}
