# The `sources` table: how each fleet and survey meets the stock.

selectivity_forms <- c("logistic", "domed", "given")

# Checks the table on its own. `extra` names further columns, which the caller checks.
check_sources <- function(sources, extra = character()) {
  if (is.null(sources)) return(NULL)
  name <- "sources"
  number <- function(...) bounded(..., allow_na = TRUE)
  rules <- list(timing = number(min = 0, max = 1), first_age = number(min = 0, whole = TRUE),
                last_age = number(min = 0, whole = TRUE), catchability = number(above = 0),
                catchability_sd = number(min = 1e-4))
  optional <- c("selectivity", "by_sex", "unit", names(rules), extra)
  sources <- check_table(sources, "source", optional, name)
  unknown <- setdiff(names(sources), c("source", optional))
  if (length(unknown) > 0) {
    abort(c("{.arg sources} has the column {.field {unknown[1]}}, which an assessment cannot use.",
            i = "Its columns are {.field {c('source', optional)}}."))
  }
  sources$source <- check_labels(sources, "source", name)
  check_unique(sources, "source", name)
  sources <- check_columns(sources, name, rules)
  for (column in intersect(c("selectivity", "unit"), names(sources))) {
    sources[[column]] <- as.character(sources[[column]])
    sources[[column]][sources[[column]] %in% ""] <- NA
  }
  units <- list(unit = values_at(sources, "unit", seq_len(nrow(sources)), "biomass"))
  check_labels(units, "unit", name, c("biomass", "numbers"))
  if (!is.null(sources[["by_sex"]]) && !is.logical(sources$by_sex)) {
    abort("{.arg sources$by_sex} must be TRUE, FALSE or NA, not {describe(sources$by_sex)}.")
  }
  sources
}

# A row for every source, fleets first, with the defaults filled in. `fishing` names the fleets with
# catches, `indexed` and `aged` the sources of each kind of data. `owner` is the source whose
# selectivity a source uses, and `form` is that curve's form.
complete_sources <- function(sources, spec, fishing, indexed, aged) {
  sources <- sources %||% data.frame(source = character())
  known <- unique(c(fishing, sort_labels(indexed)))
  refuse_unknown(setdiff(aged, c(known, sources$source)), "ages", known)
  known <- union(known, sort_labels(aged))
  known <- union(known,
                 intersect(sources[["selectivity"]], setdiff(spec$fleets, selectivity_forms)))
  refuse_unknown(setdiff(sources$source, known), "sources", known)

  rows <- match(known, sources$source)
  value <- function(column, default) values_at(sources, column, rows, default)
  ages <- range(spec$ages)
  shared_ages <- sources[["selectivity"]][sources$source %in% aged]
  table <- data.frame(
    source = known, fleet = known %in% fishing,
    selectivity = value("selectivity",
                        ifelse(known %in% c(aged, shared_ages), "logistic", "given")),
    by_sex = value("by_sex", NA), timing = value("timing", ifelse(known %in% fishing, 0.5, 0)),
    unit = value("unit", "biomass"), first_age = value("first_age", ages[1]),
    last_age = value("last_age", ages[2]), catchability = value("catchability", NA_real_),
    catchability_sd = value("catchability_sd", NA_real_)
  )
  check_catchability_priors(table, indexed)
  table <- share_selectivity(table, spec$fleets, length(spec$sexes) == 1)
  limit_source_ages(table, spec)
}

refuse_unknown <- function(unknown, name, known) {
  if (length(unknown) == 0) return()
  abort(c("{.arg {name}} has the unknown source {.val {unknown[1]}}.",
          i = "The fleets and surveys are {.val {known}}.",
          i = if (name == "ages") "A survey that has ages but no index needs a row in
                                   {.arg sources}."))
}

check_catchability_priors <- function(table, indexed) {
  half <- is.na(table$catchability) != is.na(table$catchability_sd)
  if (any(half)) {
    abort("A prior on the catchability of {.val {table$source[half][1]}} needs both
           {.field catchability} and {.field catchability_sd} in {.arg sources}.")
  }
  idle <- !is.na(table$catchability) & !table$source %in% indexed
  if (any(idle)) {
    abort("{.arg sources} gives a {.field catchability} for {.val {table$source[idle][1]}}, which
           has no index.")
  }
}

share_selectivity <- function(table, in_model, combined_sexes) {
  own <- table$selectivity %in% selectivity_forms
  table$owner <- ifelse(own, seq_along(own), match(table$selectivity, table$source))
  wrong <- which(is.na(table$owner) | !own[table$owner])[1]
  if (!is.na(wrong)) {
    abort(c("The selectivity of {.val {table$source[wrong]}} in {.arg sources} is
             {.val {table$selectivity[wrong]}}.",
            i = "Use one of {.val {selectivity_forms}}, or the name of a source with a curve of its
                 own: {.val {table$source[own]}}."))
  }
  table$form <- table$selectivity[table$owner]
  absent <- which(table$selectivity == "given" & !table$source %in% in_model)[1]
  if (!is.na(absent)) {
    abort(c("The source {.val {table$source[absent]}} has no selectivity, since it is unknown to
             {.arg model}.",
            i = "Give it age samples, add it to the model's {.arg fleets}, or name another source as
                 its {.field selectivity} in {.arg sources}."))
  }
  asked <- table$by_sex %in% TRUE
  if (any(asked) && combined_sexes) {
    abort("{.arg sources} asks for the selectivity of {.val {table$source[asked][1]}} by sex, but
           {.arg model} has combined sexes.")
  }
  by_sex <- asked[table$owner] & table$form != "given"
  idle <- which(asked & !by_sex)[1]
  if (!is.na(idle)) {
    abort("{.field by_sex} is TRUE for {.val {table$source[idle]}}, which has no estimated curve of
           its own. Set it to FALSE, or set it for the source whose curve is shared.")
  }
  table$by_sex <- by_sex
  table
}

limit_source_ages <- function(table, spec) {
  ages <- range(spec$ages)
  table$first_age <- pmax(table$first_age, ages[1])
  table$last_age <- pmin(table$last_age, ages[2])
  # Fish that are spawned within the year cannot be in that year's catch.
  if (spec$recruitment$lag == 0 && spec$spawning_time > 0) {
    table$first_age[table$fleet] <- pmax(table$first_age[table$fleet], ages[1] + 1)
  }
  empty <- which(table$first_age > table$last_age)[1]
  if (!is.na(empty)) {
    abort("The {.field first_age} and {.field last_age} of {.val {table$source[empty]}} in
           {.arg sources} leave none of the model's ages, {ages[1]} to {ages[2]}.")
  }
  table
}

# The model could never explain fish in a bin that the source cannot catch.
check_ages_in_range <- function(ages, sources) {
  source <- match(ages$source, sources$source)
  youngest <- stats::ave(ages$age, ages$sample, FUN = min) == ages$age
  oldest <- stats::ave(ages$age, ages$sample, FUN = max) == ages$age
  outside <- (ages$age < sources$first_age[source] & !oldest) |
    (ages$age > sources$last_age[source] & !youngest)
  row <- which(outside & ages$proportion > 0)[1]
  if (!is.na(row)) {
    abort(c("The age sample of {.val {ages$source[row]}} in year {ages$year[row]} has fish of age
             {ages$age[row]}, but that source takes only ages {sources$first_age[source[row]]} to
             {sources$last_age[source[row]]}.",
            i = "Drop those rows, or change {.field first_age} or {.field last_age} in
                 {.arg sources}."))
  }
}
