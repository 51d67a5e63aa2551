# The models, ensembles and states of random_case(). Every argument of their makers is drawn here,
# and test-package-laws-arguments.R fails until a new one is.

# The arguments of a draw see each other, which lintr cannot know.
# nolint start: object_usage_linter.

# `like` is a model that this one must be able to share an ensemble with.
random_model <- function(stock, like = NULL) {
  past <- if (stock$has_past) stock$years[1] - (sample(3:8, 1) + 20 * stock$is_assessed):1
  draw_part(
    stock, "operating_model",
    combined_sexes = like$combined_sexes %||% stock$combined_sexes %||% chance(0.4),
    spawning_time = sometimes(0.4, between(0.1, 1), 0),
    growth = pick(NULL, NULL, NULL, if_noise(stock, random_weight_scenario(stock), NULL),
                  random_density_growth(stock, combined_sexes)),
    recruitment = random_recruitment(stock, combined_sexes, growth),
    biology = random_biology(stock, combined_sexes, growth, like),
    length_selectivity = if (!lacks_lag(stock, recruitment)) {
      sometimes(0.25, random_curves(stock, combined_sexes))
    },
    fleets = random_fleets(stock, combined_sexes, growth, recruitment, length_selectivity),
    movement = sometimes(0.7, random_movement(stock, combined_sexes)),
    initial = sometimes(0.5, random_initial(stock, combined_sexes)),
    timing = pick("continuous", "start", "mid"),
    plus_group = chance(0.8),
    length_weight = c(a = between(5e-6, 1e-5) * stock$weight, b = between(3, 3.2)),
    units = if (is.null(like)) random_units(stock) else like$units,
    unfished_year = sometimes(0.4, stock$first_year + sample(0:11, 1)),
    past_fishing = if (stock$has_past) random_past_fishing(stock, past),
    past_recruits = if (stock$has_past) sometimes(0.6, random_past_recruits(stock, past)),
    benchmark_year = sometimes(0.4, stock$first_year + sample(0:11, 1)),
    relative_f = sometimes(0.5, random_relative_f(stock)),
    main_fleet = if (is.null(like)) sometimes(0.4, free_fleet(stock)) else like$main_fleet,
    caution = sometimes(0.2, pick("Made up, \"for tests\".", "=Not for advice"))
  )
}

# A fleet to which no policy gives another role than the directed one's.
free_fleet <- function(stock) sample(c(stock$role$directed, stock$role$idle), 1)

random_units <- function(stock) {
  mass <- if (stock$biomass == 1) "Mlb" else "t"
  pick(c(biomass = mass, numbers = "million fish"),
       c(biomass = mass, numbers = "fish", spawning = "eggs"),
       if (!stock$is_halibut) NULL else c(biomass = mass, numbers = "fish"))
}

# The optional keys of a model's tables. Inputs change once in the past and once in the run.
model_keys <- function(stock, combined_sexes, by_year = TRUE) {
  list(sex = if (!combined_sexes) c("female", "male"), area = stock$areas,
       year = if (by_year) c(stock$tables_from, stock$first_year + c(6, 11)))
}

random_biology <- function(stock, combined_sexes, growth, like = NULL, by_year = TRUE) {
  is_sized <- !is_density_growth(growth)
  # Without a unit of its own, a fecundity would part a model from the others of its ensemble.
  has_fecundity <- chance(0.3) && is_sized && is.null(like)
  biology <- random_table(
    stock, list(age = stock$ages), model_keys(stock, combined_sexes, by_year),
    weight = if (is_sized) c(0.5, 1) * stock$weight, length = if (is_sized) c(10, 14),
    maturity = c(0.2, 1), natural_mortality = c(0.2, 0.35),
    fecundity = if (has_fecundity) c(0.1, 1) * stock$weight
  )
  sizes <- intersect(c("weight", "length", "fecundity"), names(biology))
  biology[sizes] <- biology[sizes] * (1 + biology$age - stock$ages[1])
  biology
}

lacks_lag <- function(stock, recruitment) {
  follows_curve(recruitment) && (recruitment$lag %||% stock$ages[1]) == 0
}

random_curves <- function(stock, combined_sexes) {
  random_table(stock, list(fleet = utils::tail(stock$fleets, 1), length = c(10, 40, 90)),
               model_keys(stock, combined_sexes, by_year = FALSE), selectivity = c(0.3, 1))
}

random_fleets <- function(stock, combined_sexes, growth, recruitment, curves, by_year = TRUE) {
  discards <- pick("none", "retention", "size_limit")
  fleets <- random_table(
    stock, list(age = stock$ages, fleet = stock$fleets), model_keys(stock, combined_sexes, by_year),
    selectivity = c(0.3, 1),
    weight = if (chance(0.3) && !is_density_growth(growth)) c(1, 4) * stock$weight,
    retention = if (discards == "retention") c(0.5, 1),
    retention_by_weight = if (chance(0.5) && discards == "retention") c(0.5, 1),
    size_limit = if (discards == "size_limit") c(15, 30),
    length_cv = if (chance(0.5) && discards == "size_limit") c(0.05, 0.2),
    discard_mortality = if (chance(0.7) && discards != "none") c(0.2, 1)
  )
  if (stock$is_assessed && chance(0.5)) { # a curve for the assessors to estimate
    own <- fleets$fleet == stock$fleets[1]
    is_male <- (fleets[["sex"]] %||% "")[own] %in% "male"
    fleets$selectivity[own] <- stats::plogis(1.5 * (fleets$age[own] - stock$ages[3] - is_male))
  }
  if (lacks_lag(stock, recruitment)) fleets$selectivity[fleets$age == stock$ages[1]] <- 0
  fleets$selectivity[fleets$fleet %in% curves$fleet] <- NA
  fleets
}

random_movement <- function(stock, combined_sexes, by_year = TRUE) {
  if (length(stock$areas) == 1) return(NULL)
  keys <- c(model_keys(stock, combined_sexes, by_year)[-2], list(age = stock$ages))
  random_table(stock, list(from = stock$areas[1:pick(1, 2)], to = stock$areas), keys,
               rate = c(0, 0.2))
}

random_initial <- function(stock, combined_sexes) {
  random_table(stock, list(age = stock$ages), model_keys(stock, combined_sexes, by_year = FALSE),
               numbers = c(1, 15) * stock$numbers,
               unfished = if (chance(0.4)) c(15, 25) * stock$numbers)
}

random_past_fishing <- function(stock, past) {
  fishing <- random_table(stock, list(year = past, fleet = stock$fleets), list(area = stock$areas),
                          f = c(0.01, 0.12), catch = c(0.5, 3) * stock$biomass)
  one_of_two(fishing, c("f", "catch"))
}

# Recruits are given for up to two projected years too.
random_past_recruits <- function(stock, past) {
  recruits <- random_table(stock, list(year = seq(past[pick(1, 2)], max(past) + pick(0, 0, 2))),
                           recruits = c(40, 140) * stock$numbers, multiplier = c(0.5, 1.5))
  one_of_two(recruits, c("recruits", "multiplier"))
}

# Keeps one of the columns, or each in every other year.
one_of_two <- function(table, columns) {
  kept <- pick(columns[1], columns[2], columns)
  if (length(kept) == 1) return(table[names(table) != setdiff(columns, kept)])
  is_first <- (table$year - min(table$year)) %% 2 == 0
  table[[columns[1]]][!is_first] <- NA
  table[[columns[2]]][is_first] <- NA
  table
}

random_relative_f <- function(stock) {
  rates <- random_table(stock, list(fleet = stock$fleets), list(area = stock$areas),
                        f = c(0.005, 0.03), forecast = if (chance(0.3)) c(0.1, 1))
  if (chance(0.5)) rates$fixed <- rates$fleet %in% stock$role$bycatch
  rates
}

random_recruitment <- function(stock, combined_sexes, growth) {
  maker <- pick("beverton_holt", "beverton_holt", "ricker", "hockey_stick", "mean_recruits",
                if (stock$is_assessed) "ricker" else "known_recruits")
  draws <- rlang::exprs(
    r0 = between(80, 120) * stock$numbers,
    mean = between(80, 120) * stock$numbers,
    data = random_table(stock, list(year = stock$first_year + 0:13),
                        recruits = c(50, 150) * stock$numbers),
    steepness = between(0.6, 1),
    sigma = if_noise(stock, sometimes(0.8 + stock$is_assessed, between(0.1, 0.7), 0)),
    rho = sometimes(0.4, between(-0.3, 0.8), 0),
    share = random_recruit_share(stock),
    ssb0 = if (!is_density_growth(growth)) sometimes(0.2, between(60, 120) * stock$biomass),
    regimes = if_noise(stock, sometimes(0.25, random_regimes(stock)), NULL),
    lag = sometimes(0.5, sample(0:3, 1)),
    female_share = if (chance(0.3) && !combined_sexes) between(0.4, 0.7) else 0.5,
    share_sigma = if_noise(stock, sometimes(0.4 * (length(stock$areas) > 1), between(0.2, 1), 0)),
    share_rho = sometimes(0.5, between(-0.3, 0.9), 0)
  )
  draw_part(stock, maker, !!!draws[names(draws) %in% names(formals(maker))])
}

random_recruit_share <- function(stock) {
  if (chance(0.7)) return(random_shares(stock))
  by_year <- lapply(c(stock$tables_from, stock$first_year + c(6, 10)), function(year) {
    share <- random_shares(stock)
    data.frame(year, area = names(share), share = unname(share))
  })
  vctrs::vec_rbind(!!!in_any_order(stock, by_year))
}

random_regimes <- function(stock) {
  draw_part(stock, "recruitment_regimes", multipliers = between(0.5, 1.5, pick(1, 2, 3)),
            duration = pick(2, 3, c(1, 4)), random_start = chance(0.5))
}

random_weight_scenario <- function(stock) {
  draw_part(stock, "weight_scenario", multiplier = between(0.7, 1.3), over = pick(0, 3),
            sigma = pick(0, between(0.05, 0.2)), rho = pick(0, between(0, 0.9)))
}

random_density_growth <- function(stock, combined_sexes) {
  gains <- function(...) {
    random_table(stock, list(age = stock$ages, adults = c(20, 400) * stock$numbers, ...),
                 model_keys(stock, combined_sexes)["sex"], increment = c(0.4, 1) * stock$weight)
  }
  draw_part(stock, "density_growth", increments = gains(),
            adult_age = stock$ages[pick(2, 3)],
            fleet_increments = sometimes(0.4, gains(fleet = stock$fleets[1])))
}

random_ensemble <- function(stock, model) {
  draw_part(
    stock, "model_ensemble",
    x = if (chance(0.5) && is.null(model$biology$fecundity)) {
      list(one = model, two = random_model(stock, like = model))
    } else {
      list(one = model)
    },
    draws = if (length(x) == 1 || chance(0.4)) random_parameter_draws(stock, x),
    weights = sometimes(0.3, between(0.5, 2, if (is.null(draws)) length(x) else nrow(draws)))
  )
}

# Two rows for each model, with some of the columns that all the models can use.
random_parameter_draws <- function(stock, models) {
  rows <- 2 * length(models)
  column <- function(low, high, probability = 0.35) sometimes(probability, between(low, high, rows))
  draws <- draw_arguments(
    stock, "draws",
    steepness = column(0.6, 1), sigma = if_noise(stock, column(0.1, 0.7), NULL),
    rho = column(0, 0.8), natural_mortality_scale = column(0.8, 1.2), r0_scale = column(0.7, 1.4),
    weight_scale = column(0.7, 1.4), movement_scale = column(0, 1.5),
    female_mortality_scale = column(0.8, 1.2),
    numbers_scale = column(0.6, 1.4, probability = 0.5)
  )
  draws <- mget(sort(names(draws)), draws)
  is_usable <- vapply(names(draws), function(name) {
    all(vapply(models, function(x) is.null(draw_columns[[name]]$unusable(x, model_spec(x))), NA))
  }, NA)
  vctrs::data_frame(model = rep_len(names(models), rows), !!!Filter(length, draws[is_usable]))
}

# One or two arguments of states_of_nature(), each with two alternatives that suit all `models`.
random_alternatives <- function(stock, models) {
  model <- models[[1]]
  columns_like <- function(table, draw) {
    repeat {
      other <- draw()
      values <- function(x) setdiff(names(x), c("year", "sex", "area"))
      if (setequal(values(other), values(table))) return(other)
    }
  }
  sexes <- model$combined_sexes
  draws <- list(
    share = function() random_shares(stock)[share_areas(model$recruitment$share)],
    movement = function() random_movement(stock, sexes, by_year = FALSE),
    timing = function() pick("continuous", "start", "mid"),
    biology = function() {
      columns_like(model$biology, function() {
        random_biology(stock, sexes, model$growth, by_year = FALSE)
      })
    },
    fleets = function() {
      fleets <- columns_like(model$fleets, function() {
        random_fleets(stock, sexes, model$growth, model$recruitment, model$length_selectivity,
                      by_year = FALSE)
      })
      # A fleet can leave the fishery only if it has a past to be named in.
      gone <- setdiff(stock$role$idle, c(model$length_selectivity$fleet, model$main_fleet))
      if (stock$has_past) fleets[!fleets$fleet %in% gone, ] else fleets
    },
    regimes = function() if_noise(stock, random_regimes(stock), NULL),
    growth = function() if_noise(stock, random_weight_scenario(stock), NULL)
  )
  in_any <- function(test, part) any(vapply(models, function(x) test(x[[part]]), NA))
  unusable <- c(if (in_any(recruits_are_known, "recruitment")) "regimes",
                if (in_any(is_density_growth, "growth")) "growth",
                if (length(models) > 1) c("biology", "fleets"))
  chosen <- sample(setdiff(names(draws), unusable), pick(1, 1, 2))
  lapply(draws[chosen], function(draw) list(a = draw(), b = draw()))
}

# nolint end
