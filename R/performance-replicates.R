# One scenario's measures, replicate by replicate. A set of measures has `keys`, and `values(row)`
# gives each replicate's value of one of them. Values are worked out one measure at a time, because
# the stored summaries of a large run are most of its memory.

scenario_measures <- function(run, result, roles, years = NULL, thresholds = run$thresholds,
                              spr_limit = run$spr_limit) {
  summaries <- result_summaries(run, result, years, thresholds, spr_limit)
  rows <- stored_rows(summaries, result)
  rows <- with_thresholds(vctrs::vec_rbind(rows, total_rows(rows, result$fleets)), summaries,
                          thresholds)
  if (!is.null(roles)) rows <- vctrs::vec_rbind(rows, role_rows(rows, result$areas, roles))
  rows <- vctrs::vec_slice(rows, measure_order(rows, result$areas, result$fleets))
  list(keys = rows[measure_keys], replicates = run$nsim, values = function(row) {
    if (is.na(row)) NA_real_ else rows$get[[row]]()
  })
}

# Rows of keys, each with a function that will `get` its values.
measure_rows <- function(measure, area, fleet, get) {
  keys <- list(measure = measure, area = as.character(area), fleet = as.character(fleet), get = get)
  vctrs::new_data_frame(lapply(keys, rep_len, length(get)))
}

stored_rows <- function(summaries, result) {
  keys <- label_table(summaries$measure_labels, result, "measure")
  keys$measure[keys$measure == "spr_below"] <-
    paste0("spr_below_", threshold_percent(summaries$spr_limit))
  measure_rows(keys$measure, keys$area, keys$fleet, lapply(seq_len(nrow(keys)), function(column) {
    function() summaries$measures[, column]
  }))
}

# A function that adds up the values of the functions in `parts`.
sum_of <- function(parts) {
  force(parts)
  function() {
    if (length(parts) == 0) return(NA_real_)
    total <- parts[[1]]()
    for (part in parts[-1]) total <- total + part()
    total
  }
}

# Dead discards, and the totals over areas and fleets that the summaries do not hold.
total_rows <- function(rows, fleets) {
  of_fisheries <- function(measure) rows[rows$measure == measure & !is.na(rows$area), ]
  catch <- of_fisheries("catch")
  landed <- of_fisheries("landed")
  discards <- measure_rows("discards", catch$area, catch$fleet, Map(function(dead, kept) {
    function() {
      total <- dead()
      lost <- total - kept()
      # Catch and landings are summed in different orders, so less than this is rounding.
      if (isTRUE(max(lost) <= 1e-12 * max(total))) lost[] <- 0
      lost
    }
  }, catch$get, landed$get))
  totals <- vctrs::vec_rbind(!!!lapply(list(catch, landed, discards), function(parts) {
    measure_rows(parts$measure[1], NA, c(NA, fleets), lapply(c(NA, fleets), function(fleet) {
      sum_of(parts$get[is.na(fleet) | parts$fleet == fleet])
    }))
  }))
  vctrs::vec_rbind(discards, totals[!vctrs::vec_in(totals[measure_keys], rows[measure_keys]), ])
}

# R would let the copies of many measures pile up beside a large run before it freed them. Call this
# between measures, when no copy is in use.
free_copies <- function(measures) if (measures$replicates >= 2e5) gc(full = FALSE)

# The mean of independent replicates, and its standard error.
mean_and_error <- function(values) {
  if (anyNA(values)) return(c(NA_real_, NA_real_))
  nan_as_na(c(mean(values), stats::sd(values) / sqrt(length(values))))
}
