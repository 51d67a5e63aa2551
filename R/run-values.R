# The one way to read the series of a run. A result is one policy in one state of nature.

# The series that figures and reports can show. One that is not itself a channel is made of one: as
# a share of the channel `over`, or for the fleets with a `role`. A limit is not known in the past.
named_series <- list(
  spawning_biomass = list(),
  relative_biomass = list(channel = "spawning_biomass", over = "unfished"),
  dynamic_relative_biomass = list(channel = "spawning_biomass", over = "dynamic_unfished"),
  tcey = list(is_limit = TRUE), catch = list(),
  directed_catch = list(channel = "catch", role = "directed"),
  psc_limit = list(channel = "limit", role = "psc", is_limit = TRUE),
  psc_use = list(channel = "catch", role = "psc"), biomass = list(), recruits = list()
)

# The values of a channel or a named series, by year and then replicate. They are added up over
# `area` and `fleet`, where NULL stands for all. They are NA where the run has none, and so is a
# share of an unfished level of 0.
# * `at_start` gives the stock at the start of the year, as managers see it, if it spawns later.
# * `roles` names the directed and bycatch fleets, for a series that needs them.
# * `each` gives a matrix with a row for each channel, in place of their sum. `name` may then name
#   several channels.
run_values <- function(result, name, area = NULL, fleet = NULL, at_start = FALSE, roles = NULL,
                       each = FALSE) {
  if (each) return(result$series[result$fields$name %in% name, , drop = FALSE])
  series <- named_series[[name]]
  if (!is.null(series$role)) fleet <- roles[[series$role]]
  fields <- result$fields
  is_chosen <- (is.null(area) | fields$area %in% match(area, result$areas)) &
    (is.null(fleet) | fields$fleet %in% match(fleet, result$fleets))
  rows <- function(name) {
    if (at_start && has_channel(result, paste0("start_", name))) name <- paste0("start_", name)
    which(is_chosen & fields$name == name)
  }
  # As in performance(), a fleet with no limit adds nothing to the total if it does not fish.
  total <- function(name) {
    catches <- if (name == "limit") rows("catch") else integer()
    call_core(core_sum_rows(result$series, rows(name), catches))
  }
  values <- total(series$channel %||% name)
  if (is.null(series$over)) return(values)
  if (!is.null(area)) abort("{.val {name}} is for the whole stock: leave out {.arg area}.")
  whole <- total(series$over)
  values / replace(whole, whole == 0, NA)
}

has_channel <- function(result, name) name %in% result$fields$name

# The `variable`, `area` and `fleet` of the rows that run_values() gives for each of `names`.
channel_keys <- function(result, names) {
  vctrs::vec_slice(label_table(result$fields, result, "variable"), result$fields$name %in% names)
}

management_channels <- function(result) result$fields$name[result$fields$role != "stock"]

# The named series of spawning biomass relative to the "static" or "dynamic" unfished level.
relative_series <- c(static = "relative_biomass", dynamic = "dynamic_relative_biomass")

# The core's labels with their areas and fleets named; NA stands for all.
label_table <- function(labels, result, name) {
  columns <- list(labels$name, c(NA, result$areas)[labels$area + 1],
                  c(NA, result$fleets)[labels$fleet + 1])
  vctrs::new_data_frame(stats::setNames(columns, c(name, "area", "fleet")))
}
