# A setting is a model, the year of its inputs, and how its fleets fish. They either hold shares of
# the catch, or keep their fishing rates in proportion.

equilibrium_setting <- function(member, shares = NULL, recruitment_loss = 0, year = NULL) {
  allocate_catch(model_setting(member, year), shares, recruitment_loss)
}

# The same for the functions that take `relative_f`, which defaults to the model's.
fishery_setting <- function(member, shares = NULL, recruitment_loss = 0, year = NULL,
                            relative_f = NULL) {
  if (!is.null(shares) && !is.null(relative_f)) {
    abort("Give {.arg shares} or {.arg relative_f}, not both: each fixes how the fleets divide the
           fishing.")
  }
  setting <- model_setting(member, year)
  if (is.null(shares)) relative_f <- relative_f %||% setting$model$relative_f
  if (is.null(relative_f)) return(allocate_catch(setting, shares, recruitment_loss))
  hold_relative_f(setting, relative_f, recruitment_loss)
}

model_setting <- function(member, year) {
  model <- member$model
  spec <- member$spec
  list(model = model, spec = spec, units = model_units(model), year = year, maximise = "landed",
       period = equilibrium_period(spec, year %||% model$benchmark_year),
       is_benchmark = is.null(year) && !is.null(model$benchmark_year),
       weight_multiplier = utils::tail(c(1, spec$growth[["y"]]), 1),
       has_length = !is.null(model$biology$length) || spec$growth$kind == "density")
}

equilibrium_period <- function(spec, year) {
  starts <- spec$period_starts
  if (is.null(year)) {
    if (length(starts) == 1) return(1L)
    abort(c("The inputs of {.arg model} vary by year, and an equilibrium needs those of one.",
            i = "Give {.arg year}, such as {.code year = {max(starts)}}."))
  }
  first <- max(spec$first_years)
  findInterval(check_number(year, min = first, whole = TRUE), starts)
}

allocate_catch <- function(setting, shares, recruitment_loss, name = "shares") {
  known <- setting$spec$fleets
  shares <- shares %||% stats::setNames(1, setting$spec$main_fleet %||% main_fleet(known))
  shares <- check_share(shares, name)
  unknown <- setdiff(names(shares), known)
  if (length(unknown) > 0) {
    abort(c("{.arg {name}} names the unknown fleet {.val {unknown[1]}}.",
            i = "The model's fleets are {.val {known}}."))
  }
  setting$lead <- names(shares)[1]
  setting$shares <- shares[shares > 0]
  setting$fleets <- names(setting$shares)
  setting$main <- c(intersect(setting$spec$main_fleet, setting$fleets),
                    main_fleet(setting$fleets, quiet = TRUE))[1]
  setting$recruitment_loss <- check_number(recruitment_loss, min = 0, below = 1)
  setting
}

# The rates run by fleet, then area. The scaled ones are those at an `f` of 1, where the
# fleets' highest rates sum to 1.
hold_relative_f <- function(setting, relative_f, recruitment_loss) {
  fleets <- setting$spec$fleets
  levels <- list(fleet = fleets, area = setting$spec$areas)
  rates <- relative_f_spec(check_relative_f(relative_f, levels), setting$spec)
  highest <- function(rates) stats::setNames(apply(matrix(rates, length(fleets)), 1, max), fleets)
  scaled <- highest(rates$scaled)
  fixed <- highest(rates$fixed)
  setting$rates <- list(scaled = rates$scaled / sum(scaled), fixed = rates$fixed)
  setting$relative_f <- proportions(scaled[scaled > 0])
  setting$fixed_f <- fixed[fixed > 0]
  setting$fleets <- fleets[scaled + fixed > 0]
  by_rate <- fleets[order(-scaled, fleets, method = "radix")][seq_along(setting$relative_f)]
  named <- stats::na.omit(c(match(setting$spec$main_fleet, by_rate),
                            match(c("directed", "commercial"), tolower(by_rate))))
  setting$lead <- setting$main <- by_rate[c(named, 1)[1]]
  setting$maximise <- "dead"
  setting$recruitment_loss <- check_number(recruitment_loss, min = 0, below = 1)
  setting
}

# What src/r_equilibrium.cpp reads.
allocation_spec <- function(setting) {
  place <- function(fleets) match(fleets, setting$spec$fleets)
  list(period = setting$period, lead = place(setting$lead), main = place(setting$main),
       fleets = place(setting$fleets), shares = as.double(setting$shares),
       scaled = as.double(setting$rates$scaled), fixed = as.double(setting$rates$fixed),
       recruitment_loss = setting$recruitment_loss, maximise = setting$maximise)
}

describe_setting <- function(setting) {
  c(if (length(setting$spec$fleets) > 1) describe_fishing(setting),
    if (setting$recruitment_loss > 0) {
      paste("Recruits lost:", format_percent_share(setting$recruitment_loss))
    },
    if (!is.null(setting$year)) paste("Inputs of year", setting$year),
    if (!identical(unit_label(setting, "spawning"), unit_label(setting))) {
      "Spawning biomass is spawning output, in the unit of the model's fecundity"
    },
    if (setting$is_benchmark) "Inputs of the model's benchmark year",
    if (setting$weight_multiplier != 1) paste("Weights times", setting$weight_multiplier))
}

describe_fishing <- function(setting) {
  listed <- function(values, format) toString(paste(names(values), format(values)))
  if (length(setting$fleets) == 1) return(paste("Only", setting$fleets, "fishes"))
  if (is.null(setting$rates)) {
    return(paste("Catch shares:", listed(setting$shares, format_percent_share)))
  }
  c(paste("Shares of f:", listed(setting$relative_f, format_percent_share)),
    if (length(setting$fixed_f) > 0) paste("Fixed rates:", listed(setting$fixed_f, format_number)),
    paste("The harvest rate is of the biomass that", setting$lead, "selects"))
}

# The one argument of `given` that is not NULL, as targets of its kind.
check_targets <- function(given) {
  chosen <- Filter(Negate(is.null), given)
  if (length(chosen) != 1) {
    abort("Give one of {.or {.arg {names(given)}}}, {if (length(chosen) > 1) 'not several' else
           'as a number or a vector'}.")
  }
  name <- names(chosen)
  value <- check_numbers(chosen[[1]], name, min = 0, max = if (name == "f") Inf else 1,
                         above = if (name == "sbr") 0)
  list(kind = if (name == "sbr") "relative_sbr" else name, value = unname(value))
}

# Every combination of the changes asked for; one row without columns if there are none.
check_variants <- function(setting, size_limit = NULL, release_mortality = NULL,
                           weight_multiplier = NULL, length_cv = NULL) {
  if (!is.null(size_limit) && !setting$has_length) {
    abort("{.arg size_limit} needs a {.field length} column in the model's {.arg biology}.")
  }
  optional <- function(x, name, ...) if (!is.null(x)) unname(check_numbers(x, name, ...))
  variant_grid(list(
    size_limit = optional(size_limit, "size_limit", min = 0, max = largest_amount),
    release_mortality = optional(release_mortality, "release_mortality", min = 0, max = 1),
    weight_multiplier = optional(weight_multiplier, "weight_multiplier", min = 1e-3, max = 1e3),
    length_cv = optional(length_cv, "length_cv", min = 0, max = 10)
  ))
}

variant_grid <- function(values) {
  values <- Filter(Negate(is.null), values)
  check_memory(prod(lengths(values)) * 200, "Use fewer size limits or other cases.")
  key_grid(values)
}

# A tibble `points`, whose rows run over targets, then variants, then the members that the spec
# draws; and the core's vectors of `detail`.
solve_equilibria <- function(setting, targets, variants = key_grid(list()), detail = "none") {
  spec <- setting$spec
  count <- length(targets$value)
  rows_each <- switch(detail, fleets = length(setting$fleets),
                      cells = length(spec$sexes) * length(spec$ages), 1)
  members <- count_drawn(spec)
  points <- as.double(count) * nrow(variants) * members
  check_memory(points * rows_each * 200, "Use fewer rates, size limits or other cases.")
  changes <- as.list(variants)
  changes$weight_multiplier <- setting$weight_multiplier *
    (variants[["weight_multiplier"]] %||% rep(1, nrow(variants)))
  kind <- targets$kind
  # A point that needs no search takes a fraction of a microsecond, too little to share out.
  direct <- all(kind == "f") && length(setting$shares) <= 1 && spec$growth$kind != "density"
  threads <- if (points < if (direct) 1e5 else 500) 1L else check_threads(NULL)
  progress <- start_job("Finding equilibria", points)
  core <- call_core(core_per_recruit(spec, allocation_spec(setting), changes, targets, detail,
                                     threads, progress))
  measures <- core[c("harvest_rate", "f", "yield", "spawning_biomass", "relative_sbr", "catch",
                     "exploitable_biomass", "recruits")]
  # What was asked for is shown as given, reached or not.
  for (asked in intersect(names(measures), kind)) {
    own <- kind == asked
    given <- rep.int(targets$value[own], nrow(variants) * members)
    measures[[asked]] <- if (all(own)) given else replace(measures[[asked]], own, given)
  }
  core$points <- tibble::new_tibble(
    c(lapply(variants, function(values) rep.int(vctrs::vec_rep_each(values, count), members)),
      measures, core["status"]),
    nrow = length(core$status)
  )
  core
}
