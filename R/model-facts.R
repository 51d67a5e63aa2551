# Each argument of operating_model() in words, named by their headings. A setting is left out where
# it has its default, or no effect.

biology_facts <- function(model, spec) {
  biology <- model$biology
  females <- biology[(biology[["sex"]] %||% "female") != "male", ]
  values <- function(column, table = biology) {
    if (!is.null(table[[column]])) column_words(table, column)
  }
  c(Ages = paste0(min(spec$ages), " to ", max(spec$ages), if (model$plus_group) "+",
                  if (model$combined_sexes) ", sexes combined" else ", two sexes"),
    Mortality = paste("natural,", values("natural_mortality")),
    Weight = sprintf("%s%s", values("weight"), per_recruit_unit(model$units, ", in %s")),
    Length = values("length"), Fecundity = values("fecundity", females),
    Maturity = if (is.null(biology[["fecundity"]])) curve_words(females, "maturity"))
}

# A column's range, and where the mean of its last curves first reaches half of its peak.
curve_words <- function(table, column, along = "age") {
  words <- column_words(table, column, c("area", "sex", along, "year"))
  if (is.null(table[[along]])) return(words)
  table <- last_rows(table)
  means <- tapply(table[[column]], table[[along]], mean)
  above <- which(means >= max(means) / 2)[1]
  if (above == 1) return(words)
  half <- stats::approx(means[above - 1:0], as.double(names(means))[above - 1:0], max(means) / 2)$y
  sprintf("%s, half its peak near %s %s", words, along, format_number(half, 3))
}

area_facts <- function(model, spec) {
  c(Areas = paste0(toString(spec$areas), if (length(spec$movement$from) > 0) ", with movement"),
    Movement = movement_words(model$movement))
}

movement_words <- function(movement) {
  moving <- movement$from != movement$to
  if (!any(moving)) return(NULL)
  movement <- movement[moving, ]
  routes <- split(movement, paste("from", movement$from, "to", movement$to))
  if (length(routes) > 4) {
    return(sprintf("%s, on %d routes", span_words(movement$rate), length(routes)))
  }
  paste(names(routes), vapply(routes, column_words, "", "rate"), collapse = "; ")
}

# The models of an ensemble often share their gear, which is slow to describe.
fleet_facts <- function(model, spec) {
  c(Fleets = paste0(toString(spec$fleets), " (timing: ", model$timing, ")"),
    recall("gears", model[c("fleets", "length_selectivity")], function(tables) {
      unlist(lapply(unique(tables$fleets$fleet), function(fleet) {
        own <- function(table) table[table$fleet == fleet, ]
        facts <- gear_facts(own(tables$fleets), own(tables$length_selectivity))
        stats::setNames(facts, paste(names(facts), fleet))
      }))
    }))
}

gear_facts <- function(rows, curves) {
  words <- function(column, title, default) {
    if (any(rows[[column]] != default, na.rm = TRUE)) paste(title, column_words(rows, column))
  }
  limit <- words("size_limit", "size limit", 0)
  releases <- c(limit, if (!is.null(limit)) words("length_cv", "CV of length", 0),
                words("retention", "retention", 1),
                words("retention_by_weight", "retention by weight", 1))
  c(`Selectivity of` = if (NROW(curves) > 0) {
    curve_words(curves, "selectivity", "length")
  } else {
    curve_words(rows, "selectivity")
  }, `Catch weights of` = if (!all(is.na(rows[["weight"]]))) column_words(rows, "weight"),
  `Discards of` = if (length(releases) > 0) {
    paste(c(releases, words("discard_mortality", "discard mortality", 1)), collapse = "; ")
  })
}

main_fleet_facts <- function(model, spec) c(`Main fleet` = model$main_fleet)

recruitment_facts <- function(model, spec) c(Recruitment = format(model$recruitment))

spawning_facts <- function(model, spec) {
  time <- model$spawning_time
  c(Spawning = if (time > 0) paste("after", format_number(time), "of the year"))
}

growth_facts <- function(model, spec) c(Growth = if (!is.null(model$growth)) format(model$growth))

length_weight_facts <- function(model, spec) {
  if (is.null(model$growth) && !any(spec$gear$size_limit > 0)) return(NULL)
  values <- format_number(model$length_weight)
  c(`Length-weight` = sprintf("weight is %s times length to the power %s", values[1], values[2]))
}

unfished_facts <- function(model, spec) {
  unfished <- check_viable(model, spec)
  c(Unfished = paste0("spawning ", if (is.null(model$biology$fecundity)) "biomass " else "output ",
                      format_number(unfished$spawning_biomass),
                      unit_label(model, "spawning", " %s"),
                      if (model$spawning_time > 0) {
                        paste(" at spawning, or", format_number(unfished$start_spawning_biomass),
                              "at the start of the year")
                      }, sprintf(", under the inputs of %d", model$unfished_year)))
}

start_facts <- function(model, spec) {
  if (is.null(model$initial)) return(c(`Starts from` = "unfished"))
  total <- function(fish) paste0(format_number(sum(fish)), unit_label(model, "numbers", " %s"))
  twin <- spec[["initial_unfished"]]
  c(`Starts from` = paste0("given numbers", sprintf(" in %d", utils::head(past_years(model), 1)),
                           ", ", total(spec[["initial"]]), " in all",
                           if (!is.null(twin)) paste0(" and ", total(twin), " without fishing")))
}

past_facts <- function(model, spec) {
  past <- past_years(model)
  if (is.null(past)) return(NULL)
  fishing <- model$past_fishing
  c(Past = sprintf("%d to %d; projections start in %d", min(past), max(past), max(past) + 1L),
    `Past fishing` = paste0(given_words(fishing, c(f = "rates of", catch = "catches of")),
                            ", for one fleet", if (length(spec$areas) > 1) " and area"))
}

past_recruit_facts <- function(model, spec) {
  given <- model$past_recruits
  if (is.null(given)) return(NULL)
  titles <- c(recruits = "recruits of", multiplier = "multipliers on the curve of")
  c(`Year classes` = sprintf("%s, in %s", given_words(given, titles),
                             paste(unique(range(given$year)), collapse = " to ")))
}

# For a table each of whose rows has a value in one of the columns that `titles` names.
given_words <- function(table, titles) {
  given <- Filter(function(column) any(!is.na(table[[column]])), names(titles))
  paste(titles[given], vapply(given, function(column) {
    span_words(stats::na.omit(table[[column]]))
  }, ""), collapse = "; ")
}

benchmark_facts <- function(model, spec) {
  c(Benchmark = if (!is.null(model$benchmark_year)) paste("the inputs of", model$benchmark_year))
}

relative_f_facts <- function(model, spec) c(`Relative F` = relative_f_words(model$relative_f))

relative_f_words <- function(rates) {
  if (is.null(rates)) return(NULL)
  fixed <- rates[["fixed"]] %||% logical(nrow(rates))
  paste(collapse = "; ", c(
    row_words(rates[!fixed, ], "f"),
    if (any(fixed)) paste("fixed at", row_words(rates[fixed, ], "f")),
    if (!is.null(rates[["forecast"]])) paste("in forecasts", row_words(rates[!fixed, ], "forecast"))
  ))
}

unit_facts <- function(model, spec) {
  c(Units = if (!is.null(model$units)) toString(paste(names(model$units), "in", model$units)))
}
