# Checks the catches, indices and age samples, and makes of them the problem that the core fits.

# Returns every fleet and year, with the areas summed.
check_assessment_catch <- function(catch, fleets, first_year) {
  catch <- keyed_table(catch, "catch", c("year", "fleet", "catch"), c("year", "area", "fleet"),
                       list(catch = up_to(largest_amount)), list(fleet = fleets))
  if (!is.null(first_year)) {
    check_number(first_year, min = min(catch$year), max = max(catch$year), whole = TRUE)
    catch <- catch[catch$year >= first_year, ]
  }
  years <- sort(unique(catch$year))
  gap <- which(diff(years) > 1)
  if (length(gap) > 0) {
    abort(c("{.arg catch} has no row for year {years[gap[1]] + 1}.",
            i = "Years must be consecutive. Write 0 for a year without fishing."))
  }
  if (length(years) < 3) {
    abort("{.arg catch} covers {length(years)} year{?s}, and an assessment needs at least 3.")
  }
  if (all(catch$catch == 0)) {
    abort("{.arg catch} is 0 in every year, so nothing in the data tells the size of the stock.")
  }
  complete <- key_grid(list(fleet = intersect(fleets, catch$fleet), year = years))[2:1]
  row <- vctrs::vec_match(catch[c("year", "fleet")], complete)
  complete$catch <- tally(catch$catch, row, nrow(complete))
  absent <- setdiff(seq_len(nrow(complete)), row)
  if (length(absent) > 0) {
    inform("{.arg catch} has no row for {length(absent)} combination{?s} of year and fleet, such as
            {describe_keys(complete[absent[1], 1:2])}. Those catches are taken to be 0.")
  }
  complete
}

# Rows before `first_year` are left out on request; any others are left out aloud.
within_catch_years <- function(data, name, years, first_year) {
  data <- data[data$year >= (first_year %||% -Inf), ]
  outside <- !data$year %in% years
  if (any(outside)) {
    say <- if (any(data$year > max(years))) warn else inform
    say("{.arg {name}} has {sum(outside)} row{?s} outside the years of {.arg catch}, {min(years)} to
         {max(years)}. {cli::qty(sum(outside))}{?It is/They are} left out of the fit.")
  }
  data[!outside, ]
}

check_assessment_index <- function(index, years, first_year) {
  rules <- list(survey = check_labels, index = bounded(above = 0, max = largest_amount),
                cv = bounded(min = 1e-4, max = 100))
  index <- keyed_table(index, "index", c("year", names(rules)), "year", rules,
                       unique_by = c("year", "survey"))
  index <- within_catch_years(index, "index", years, first_year)
  surveys <- sort_labels(index$survey)
  counts <- table(factor(index$survey, surveys))
  if (nrow(index) == 0) abort("{.arg index} has no row in the years of {.arg catch}.")
  if (any(counts == 1)) {
    abort(c("The index {.val {surveys[counts == 1][1]}} has only one year, so it shows no trend.",
            i = "Give it at least two years within those of {.arg catch}, or drop it."))
  }
  vctrs::vec_slice(index, order(index$year, index$survey, method = "radix"))
}

# Returns a row for each bin of each sample, with `sample` numbering the samples and proportions
# that sum to 1 within each. `sex` is "combined" for a sample that was not sexed.
check_assessment_ages <- function(ages, model, years, first_year, largest_sample_size) {
  columns <- c("year", "source", "age", "proportion", "sample_size")
  ages <- check_table(ages %||% empty_age_samples(), columns, "sex", "ages", allow_empty = TRUE)
  sex <- check_sample_sex(ages, model)
  rules <- list(source = check_labels, proportion = up_to(largest_amount),
                sample_size = bounded(above = 0, max = 1e9))
  ages <- keyed_table(ages[names(ages) != "sex"], "ages", columns, c("year", "age"), rules,
                      allow_empty = TRUE, unique_by = NULL)
  ages$sex <- sex
  check_unique(ages, c("year", "source", "sex", "age"), "ages")
  ages <- within_catch_years(ages, "ages", years, first_year)
  ages <- vctrs::vec_slice(ages,
                           order(ages$year, ages$source, ages$sex, ages$age, method = "radix"))
  ages$sample <- as.integer(vctrs::vec_group_id(ages[c("year", "source")]))
  check_each_sample(ages)
  ages <- within_model_ages(ages, model)
  ages$proportion <- ages$proportion / rowsum(ages$proportion, ages$sample)[ages$sample]
  ages$sample_size <- pmin(ages$sample_size, largest_sample_size)
  ages[c("sample", "year", "source", "sex", "age", "proportion", "sample_size")]
}

empty_age_samples <- function() {
  data.frame(year = double(), source = character(), age = double(), proportion = double(),
             sample_size = double())
}

check_sample_sex <- function(ages, model) {
  sex <- as.character(ages[["sex"]] %||% rep(NA, nrow(ages)))
  unsexed <- is.na(sex) | sex %in% c("", "combined")
  if (!all(unsexed) && model$combined_sexes) {
    abort(c("{.arg ages} has samples by sex, but {.arg model} has combined sexes.",
            i = "Add the sexes together, or use a model with two sexes."))
  }
  sex <- check_sex(list(sex = replace(sex, unsexed, "female")), "ages")
  replace(sex, unsexed, "combined")
}

refuse_sample <- function(row, fault, remedy) {
  abort(c("The age sample of {.val {row$source}} in year {row$year} {fault}.", i = "{remedy}"))
}

check_each_sample <- function(ages) {
  first <- which(!duplicated(ages$sample))
  total <- function(values) rowsum(as.double(values), ages$sample)[, 1]
  refuse <- function(wrong, fault, remedy) {
    if (!any(wrong)) return()
    refuse_sample(ages[first[which(wrong)[1]], ], fault, remedy)
  }
  refuse(total(ages$proportion) == 0, "has proportions that sum to zero",
         "Drop the rows of a year in which no fish were aged.")
  refuse(total(ages$sample_size != ages$sample_size[first][ages$sample]) > 0,
         "has more than one sample_size", "Give the size of the whole sample in each of its rows.")
  females <- total(ages$sex == "female") > 0
  males <- total(ages$sex == "male") > 0
  refuse((females | males) & total(ages$sex == "combined") > 0, "mixes sexed and unsexed fish",
         "Give each sample either by sex or with the sexes combined.")
  refuse(females != males, "lists only one sex", "List both sexes, with 0 where none were seen.")
  refuse(total(ages$age != ages$age[first][ages$sample]) == 0, "lists only one age",
         "List its empty ages too: younger and older fish are pooled into the ages listed.")
  whole <- function(sex) abs(total(ages$proportion * (ages$sex == sex)) - 1) < 0.01
  if (any(whole("female") & whole("male"))) {
    warn(c("In {.arg ages} the proportions of each sex sum to 1, which the fit reads as equal
            numbers of females and males.", i = "Scale them to sum to 1 over both sexes together."))
  }
}

within_model_ages <- function(ages, model) {
  limits <- range(model$biology$age)
  outside <- which(ages$age < limits[1] | (ages$age > limits[2] & !model$plus_group))
  if (length(outside) > 0) {
    abort(c("{.arg ages} lists age {ages$age[outside[1]]}, outside the ages of {.arg model},
             {limits[1]} to {limits[2]}.", i = "Drop those rows, or give the model more ages."))
  }
  if (all(ages$age <= limits[2])) return(ages)
  inform("Fish older than {limits[2]} in {.arg ages} are added to the model's plus group.")
  ages$age <- pmin(ages$age, limits[2])
  bin <- vctrs::vec_group_id(ages[c("sample", "sex", "age")])
  ages$proportion <- rowsum(ages$proportion, bin)[bin]
  ages[!duplicated(bin), ]
}

# A source whose `given` data all lie outside the fit's years drops out, with its row. Any that
# share its curve keep it, and the first of them takes it over.
without_ended_sources <- function(sources, given, data) {
  labels <- function(x) {
    unlist(lapply(list(x$catch[["fleet"]], x$index[["survey"]], x$ages[["source"]]), as.character))
  }
  ended <- sources$source %in% setdiff(labels(given), labels(data))
  for (row in which(ended)) {
    heirs <- which(sources[["selectivity"]] %in% sources$source[row] & !ended)
    if (length(heirs) == 0) next
    if (sources$selectivity[row] %in% "given") {
      ended[row] <- FALSE
      sources[row, intersect(c("catchability", "catchability_sd"), names(sources))] <- NA
    } else {
      curve <- intersect(c("selectivity", "by_sex"), names(sources))
      sources$selectivity[heirs] <- sources$source[heirs[1]]
      sources[heirs[1], curve] <- sources[row, curve]
    }
  }
  if (any(ended)) vctrs::vec_slice(sources, !ended) else sources
}

# From a model and checked data to the plain list that the core reads (src/r_assessment.cpp).

# A list for each period of a model's spec, with the areas pooled.
pooled_schedules <- function(spec) call_core(core_pooled_schedules(spec))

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
assessment_problem <- function(spec, pooled, data, settings) {
  years <- unique(data$catch$year)
  sources <- data$sources
  inputs <- lapply(pooled, year_inputs_spec, spec$fleets, sources)
  in_years <- function(years) inputs[findInterval(years, spec$period_starts)]
  design <- design_spec(spec, sources, settings, initial_fleet(data$catch))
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
  ages <- key_grid(design_levels(problem$design))$age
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
