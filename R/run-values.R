# The one way to read the series of a run.

recorded <- function(result, names) {
  lapply(rlang::set_names(names), function(name) {
    as.vector(result$series[result$fields$name == name, ])
  })
}

# A value added up over areas and fleets, by year and replicate; NA if the run did not record it.
recorded_total <- function(result, name) {
  rows <- result$fields$name == name
  if (!any(rows)) return(rep(NA_real_, ncol(result$series)))
  nan_as_na(colSums(result$series[rows, , drop = FALSE]))
}

# A recorded value added up over areas and fleets (NULL for all), by year and replicate. As in
# performance(), a fleet with no limit adds nothing to the total limit if it does not fish.
yearly_total <- function(result, years, name, area = NULL, fleet = NULL) {
  fields <- label_table(result$fields, result, "name")
  rows_of <- function(name) {
    which(fields$name == name & fields$area %in% (area %||% fields$area) &
            fields$fleet %in% (fleet %||% fields$fleet))
  }
  values <- result$series[rows_of(name), , drop = FALSE]
  if (name == "limit") values[is.na(values) & result$series[rows_of("catch"), ] == 0] <- 0
  matrix(if (nrow(values) > 0) colSums(values) else rep(NA_real_, ncol(values)), years)
}

# The core's labels with their areas and fleets named; NA stands for all.
label_table <- function(labels, result, name) {
  columns <- list(labels$name, c(NA, result$areas)[labels$area + 1],
                  c(NA, result$fleets)[labels$fleet + 1])
  vctrs::new_data_frame(stats::setNames(columns, c(name, "area", "fleet")))
}
