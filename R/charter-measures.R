# What all charter measures share: the list of their kinds, their checks and their options.

# Each kind has a record beside its maker. A field that does not apply is left out.
#
# * `maker` is the exported function.
# * `limits` describes each column that it adds to a projection: the `title` of one that tells its
#   options apart, the sign that makes it `looser`, and a size limit's value for `none`.
# * `values(measure)` gives the values to try in each titled column, unless they are the measure's
#   arguments of the same names. `labels(values)` names their combinations, the first fastest.
#
# R/charter-measures-size.R and R/charter-measures-number.R describe the fields of their own kinds.
charter_kinds <- function() {
  list(status_quo = status_quo_kind, max_size = max_size_kind, min_size = min_size_kind,
       reverse_slot = reverse_slot_kind, second_fish_max_size = second_fish_max_size_kind,
       no_crew_harvest = no_crew_harvest_kind, one_fish_bag = one_fish_bag_kind,
       one_trip_per_day = one_trip_per_day_kind, closed_days = closed_days_kind,
       annual_limit = annual_limit_kind)
}

# One field of the records that have it, named by kind.
charter_field <- function(field, kinds = TRUE) {
  fields <- lapply(charter_kinds()[kinds], `[[`, field)
  fields[lengths(fields) > 0]
}

# One field of the limits that have it, named by column.
limit_field <- function(field) {
  unlist(lapply(do.call(c, unname(charter_field("limits"))), `[[`, field))
}

new_measure <- function(.kind, ...) {
  structure(list(kind = .kind, ...), class = c("halibut_measure", "halibut_part"))
}

# A list of measures, named by kind.
check_measures <- function(measure, name = "measure") {
  measures <- if (inherits(measure, "halibut_measure")) list(measure) else measure
  if (!is.list(measures) || length(measures) == 0 ||
        !all(vapply(measures, inherits, NA, "halibut_measure"))) {
    abort("{.arg {name}} must be a measure, such as {.code max_size(37)}, or a list of them, not
           {describe(measure)}.")
  }
  measures <- lapply(measures, remake_kind, charter_kinds())
  kinds <- vapply(measures, `[[`, "", "kind", USE.NAMES = FALSE)
  if (anyDuplicated(kinds)) {
    abort(c("{.arg {name}} has {.fn {kinds[anyDuplicated(kinds)]}} twice, but the measures of a list
             apply together.", i = "To compare limits, give them as a vector to one measure."))
  }
  if (all(c("max_size", "reverse_slot") %in% kinds)) {
    abort(c("{.arg {name}} has {.fn max_size} and {.fn reverse_slot}, which cannot apply together.",
            i = "Project each, and join the results with {.fn vctrs::vec_rbind}."))
  }
  stats::setNames(measures, kinds)[kinds != "status_quo" | length(kinds) == 1]
}

option_values <- function(measure) {
  kind <- charter_kinds()[[measure$kind]]
  if (!is.null(kind$values)) return(kind$values(measure))
  unclass(measure)[intersect(names(kind$limits), names(measure))]
}

count_options <- function(measure) prod(lengths(option_values(measure)))

# A measure's own options, with a label for each.
measure_options <- function(measure, values = option_values(measure)) {
  labels <- charter_kinds()[[measure$kind]]$labels %||% function(...) gsub("_", " ", measure$kind)
  vctrs::new_data_frame(c(list(label = labels(values)), key_grid(values)))
}

# Every combination of the measures' options: `table` has their labels and limits, and `chosen` each
# measure's option in each row.
combine_measures <- function(measures) {
  own <- lapply(measures, measure_options)
  chosen <- key_grid(lapply(own, vctrs::vec_seq_along))
  parts <- unname(Map(vctrs::vec_slice, own, chosen))
  labels <- do.call(paste, c(lapply(parts, `[[`, "label"), sep = ", "))
  limits <- do.call(c, lapply(parts, function(part) as.list(part)[-1]))
  kinds <- rep(paste(names(measures), collapse = " + "), length(labels))
  list(table = vctrs::new_data_frame(c(list(option = labels), limits, list(measure = kinds))),
       chosen = chosen)
}

#' @export
format.halibut_measure <- function(x, ...) {
  count <- count_options(x)
  labels <- utils::head(measure_options(x, lapply(option_values(x), utils::head, 4))$label, 4)
  if (count == 1) return(labels)
  paste0(format_number(count, 9), " options: ", paste(labels, collapse = "; "),
         if (count > 4) "; ...")
}
