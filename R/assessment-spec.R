# From a model and checked data to the plain list that the core reads (src/r_assessment.cpp).

# `name` is the argument that gave the model.
check_assessment_model <- function(model, name = "model") {
  model <- check_model(model, name)
  recruitment <- model$recruitment
  if (!isTRUE(recruitment[["sigma"]] >= 0.01)) {
    abort(c("An assessment estimates recruitment deviations, so {.arg {name}} needs a recruitment
             {.arg sigma} of at least 0.01.",
            i = "Give it a recruitment such as {.code beverton_holt(r0, steepness, sigma = 0.6)}."))
  }
  if (inherits(model$growth, "halibut_density_growth")) {
    abort(c("An assessment takes weight at age as known, so {.arg {name}} cannot have
             {.fn density_growth}.", i = "Give the weights in {.arg biology} instead."))
  }
  if (length(unique(model$biology$age)) < 3) {
    abort("A catch-at-age assessment needs at least 3 ages in {.arg {name}}.")
  }
  model
}

# A list for each period of a model's spec, with the areas pooled.
pooled_schedules <- function(spec) call_core(core_pooled_schedules(spec))

design_spec <- function(spec, sources, initial, initial_fleet) {
  ages <- range(spec$ages)
  recruitment <- spec$recruitment
  prior <- !is.na(sources$catchability)
  sources$log_catchability <- ifelse(prior, log(sources$catchability), 0)
  sources$catchability_precision <- ifelse(prior, sources$catchability_sd^-2, 0)
  sources[c("first_age", "last_age")] <- sources[c("first_age", "last_age")] - ages[1] + 1
  list(ages = diff(ages) + 1, youngest_age = ages[1], sexes = length(spec$sexes),
       fleets = sum(sources$fleet), sources = .mapply(list, sources, NULL),
       plus_group = spec$plus_group, spawning_time = spec$spawning_time,
       female_share = recruitment$female_share, lag = recruitment$lag,
       curve = recruitment$kind, steepness = recruitment$steepness,
       sigma = recruitment$sigma, initial = initial,
       initial_fleet = match(initial_fleet, sources$source))
}

# `pooled` is one period of pooled_schedules(). A fleet counts the fish that it kills, and a survey
# the fish that it meets. A survey that the model does not list weighs fish as the stock does.
year_inputs_spec <- function(pooled, fleets, sources) {
  position <- match(sources$source, fleets)
  by_source <- function(dead, met, default) {
    unlist(lapply(seq_along(position), function(source) {
      if (is.na(position[source])) return(default)
      matrix(if (sources$fleet[source]) dead else met, ncol = length(fleets))[, position[source]]
    }))
  }
  list(natural_mortality = pooled$natural_mortality, spawning_weight = pooled$spawning_weight,
       weight = by_source(pooled$dead_weight, pooled$fleet_weight, pooled$weight),
       selectivity = by_source(pooled$vulnerability, pooled$selectivity, 0 * pooled$weight))
}

# Each row's place in an array by age, sex and sample. An unsexed sample fills the first sex.
sample_cells <- function(ages, design) {
  ages$age - design$youngest_age + 1 +
    design$ages * ((ages$sex == "male") + design$sexes * (ages$sample - 1))
}

samples_spec <- function(ages, design, sources, years) {
  first <- ages[!duplicated(ages$sample), ]
  proportions <- numeric(design$ages * design$sexes * nrow(first))
  proportions[sample_cells(ages, design)] <- ages$proportion
  positions <- split(ages$age - design$youngest_age + 1, ages$sample)
  list(year = match(first$year, years), source = match(first$source, sources$source),
       size = first$sample_size, first_age = vapply(positions, min, 0),
       last_age = vapply(positions, max, 0), sexed = first$sex != "combined",
       proportions = proportions)
}

# `data` holds the checked `catch`, `index`, `ages` and `sources`.
assessment_problem <- function(spec, pooled, data, initial) {
  years <- unique(data$catch$year)
  sources <- data$sources
  inputs <- lapply(pooled, year_inputs_spec, spec$fleets, sources)
  in_years <- function(years) inputs[findInterval(years, spec$period_starts)]
  design <- design_spec(spec, sources, initial, initial_fleet(data$catch))
  problem <- list(
    design = design, kernel = chosen_kernel(), years = length(years),
    inputs = in_years(years), unfished = inputs[[spec$unfished_period]],
    next_inputs = in_years(max(years) + 1)[[1]],
    catch = data$catch$catch,
    index = list(year = match(data$index$year, years),
                 source = match(data$index$survey, sources$source), index = data$index$index,
                 cv = data$index$cv),
    samples = samples_spec(data$ages, design, sources, years)
  )
  check_sources_see_fish(problem, data, years)
  problem
}

# The fleet with the largest catch in the first year of fishing, so that row order cannot matter.
initial_fleet <- function(catch) {
  catch$fleet[order(catch$catch == 0, catch$year, -catch$catch, catch$fleet, method = "radix")[1]]
}

# A source that takes no fish, or only weightless ones, cannot have a catch, an index or a sample.
check_sources_see_fish <- function(problem, data, years) {
  design <- problem$design
  ages <- design$youngest_age + rep(seq_len(design$ages) - 1, design$sexes)
  sources <- data$sources
  check <- function(what, year, source, weighed) {
    year <- match(year, years)
    source <- match(source, sources$source)
    weighed <- rep_len(weighed, length(year))
    for (row in seq_along(year)) {
      inputs <- problem$inputs[[year[row]]]
      own <- source[row]
      cells <- which(ages >= sources$first_age[own] & ages <= sources$last_age[own])
      values <- function(all, column) all[cells + (column - 1) * length(ages)]
      is_given <- sources$form[own] == "given"
      seen <- if (is_given) values(inputs$selectivity, sources$owner[own]) else 1
      if (any(seen * (if (weighed[row]) values(inputs$weight, own) else 1) > 0)) next
      abort("{.val {sources$source[own]}} has {what} in year {years[year[row]]}, but its selectivity
             or weight in {.arg model} is 0 at every age that it takes.")
    }
  }
  caught <- data$catch[data$catch$catch > 0, ]
  check("a catch", caught$year, caught$fleet, TRUE)
  check("an index", data$index$year, data$index$survey,
        sources$unit[problem$index$source] == "biomass")
  check("an age sample", years[problem$samples$year], sources$source[problem$samples$source], FALSE)
}
