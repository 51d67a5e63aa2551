# One scenario's measures, replicate by replicate. A set of measures has `keys`, and `values(row)`
# gives each replicate's value of one of them. Values are worked out one measure at a time, because
# the stored summaries of a large run are most of its memory.

scenario_measures <- function(run, result, roles, years = NULL, thresholds = run$thresholds,
                              spr_limit = run$spr_limit, groups = NULL) {
  rows_of <- function(result) {
    summaries <- result_summaries(run, result, years, thresholds, spr_limit)
    rows <- stored_rows(summaries, result)
    rows <- with_thresholds(vctrs::vec_rbind(rows, total_rows(rows, result$fleets)), summaries,
                            thresholds)
    vctrs::vec_rbind(rows, if (!is.null(roles)) role_rows(rows, result$areas, roles))
  }
  grouped <- if (!is.null(groups)) rows_of(group_result(result, groups))
  rows <- vctrs::vec_rbind(rows_of(result), grouped[!is.na(grouped$area), ])
  rows <- vctrs::vec_slice(rows, measure_order(rows, c(result$areas, names(groups)), result$fleets))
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
  tceys <- of_fisheries("tcey")$get
  vctrs::vec_rbind(if (length(tceys) > 0) measure_rows("tcey", NA, NA, list(sum_of(tceys))),
                   discards, totals[!vctrs::vec_in(totals[measure_keys], rows[measure_keys]), ])
}

# R would let the copies of many measures pile up beside a large run before it freed them. Call this
# between measures, when no copy is in use.
free_copies <- function(measures) if (measures$replicates >= 2e5) gc(full = FALSE)

# `rows` with the measures of each of `thresholds`, from the summaries' years below them
# (src/simulation/years_below.h).
with_thresholds <- function(rows, summaries, thresholds) {
  percents <- threshold_percent(thresholds)
  if (is.null(summaries$below)) {
    # A summary of format 1 has no such years, but holds a few measures at the default thresholds.
    is_stored <- grepl("^(ever_|dynamic_)?below_[0-9]+$", rows$measure)
    return(rows[!is_stored | sub(".*_", "", rows$measure) %in% percents, ])
  }
  wanted <- key_grid(list(percent = percents, prefix = c("", "dynamic_")))
  vctrs::vec_rbind(rows, !!!unname(Map(function(percent, prefix) {
    track <- 2 * match(percent, threshold_percent(summaries$thresholds)) - (prefix == "")
    status <- rows$get[[match(paste0(prefix, "relative_biomass"), rows$measure)]]
    measures <- track_measures(summaries, track, status)
    measure_rows(paste0(prefix, names(measures), "_", percent), NA, NA, unname(measures))
  }, wanted$percent, wanted$prefix)))
}

# `status()` is NA for a replicate that has no unfished level to compare with.
track_measures <- function(summaries, track, status) {
  force(track)
  force(status)
  years <- summaries$years
  read <- function(statistic) {
    values <- call_core(core_years_below(summaries$below, track, years, statistic))
    if (anyNA(status())) replace(values, is.na(status()), NA) else values
  }
  list(below = function() read("count") / years,
       ever_below = function() as.double(read("count") > 0),
       worst_year_below = function() read("in_worst_year"),
       rebuilt = function() as.double(read("count") < years),
       years_to_rebuild = function() read("to_rebuild"))
}

# The directed fleet and the bycatch (PSC) fleets, and their measures.

# Which of a result's fleets is the directed one, and which take bycatch.
fleet_roles <- function(policies, result, directed = NULL, psc = NULL) {
  fleets <- result$fleets
  if (is.null(psc)) {
    listed <- unlist(lapply(policies, function(policy) policy[["bycatch"]]$fleet))
    psc <- fleets[fleets %in% listed | is_bycatch_name(fleets)]
    directed <- directed %||% default_directed(policies, result, psc)
    psc <- setdiff(psc, if (is.character(directed)) directed)
  }
  if (!is.character(psc)) abort("{.arg psc} must be names of fleets, not {describe(psc)}.")
  psc <- fleets[sort(unique(vapply(psc, position_in, 0L, known = fleets, name = "psc")))]
  directed <- fleets[directed_fleet(directed %||% default_directed(policies, result, psc), fleets)]
  if (directed %in% psc) {
    abort("{.val {directed}} is the {.arg directed} fleet: leave it out of {.arg psc}, or name
           another.")
  }
  list(directed = directed, psc = psc)
}

default_directed <- function(policies, result, psc) {
  fleets <- result$fleets
  named <- lapply(unname(policies), function(policy) {
    if (!sets_tcey(policy)) return(policy[["directed"]])
    fleets[directed_fleet(policy[["directed"]] %||% result$main_fleet, fleets)]
  })
  unlist(named)[1] %||% result$main_fleet %||%
    main_fleet(fleets[!fleets %in% psc | all(fleets %in% psc)])
}

# The measures of the directed fleet and of the PSC fleets together, from the fleets' own `rows`.
role_rows <- function(rows, areas, roles) {
  find <- function(measure, area, fleet) {
    rows$get[rows$measure == measure & rows$area %in% area & rows$fleet %in% fleet]
  }
  own <- measure_kinds$measure[match(rows$measure, measure_kinds$of_directed)]
  directed <- replace(rows, "measure", list(own))[!is.na(own) & rows$fleet %in% roles$directed, ]
  directed$fleet <- NA_character_
  if (length(roles$psc) == 0) return(directed)

  # A fleet that has no limit because it does not fish adds nothing to the total limit.
  total_limit <- function(area) {
    within <- if (is.na(area)) areas else area
    function() {
      limits <- find("limit", within, roles$psc)
      is_idle <- mapply(function(limit, catch) is.na(limit()[1]) && all(catch() == 0), limits,
                        find("catch", within, roles$psc))
      sum_of(limits[!is_idle])()
    }
  }
  places <- c(NA, areas)
  vctrs::vec_rbind(
    directed, measure_rows("psc_limit", places, NA, lapply(places, total_limit)),
    measure_rows("psc_use", places, NA, lapply(places, function(area) {
      sum_of(find("catch", area, roles$psc))
    }))
  )
}
