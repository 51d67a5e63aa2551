# The policies of random_case(). Every argument of their makers and parts is drawn here, and
# test-package-laws-arguments.R fails until a new one is.

# The arguments of a draw see each other, which lintr cannot know.
# nolint start: object_usage_linter.

random_policy <- function(stock) {
  pick(random_fixed_policy(stock), random_abm(stock), random_abm(stock), random_abm(stock),
       random_control_rule(stock), random_control_rule(stock), random_ccc(stock),
       random_custom_policy(stock))
}

random_fixed_policy <- function(stock) {
  table <- function(...) {
    random_table(stock, list(fleet = stock$fleets),
                 list(area = stock$areas, year = stock$years[c(1, 4)]), ...)
  }
  pick(draw_part(stock, "policy_fixed_f", data = table(f = c(0, 0.15))),
       draw_part(stock, "policy_fixed_catch", data = table(catch = c(0, 6) * stock$biomass)))
}

random_abm <- function(stock) {
  some_areas <- function() {
    count <- length(stock$areas)
    if (count > 1) sometimes(0.3, pick(random_shares(stock), random_shares(stock)[stock$areas[1]]))
  }
  draw_part(
    stock, "policy_abm",
    tcey = random_tcey(stock), smoothing = sometimes(0.35, random_smoothing(stock)),
    error = random_error(stock), bycatch = random_bycatch(stock),
    psc_area = if (is.null(bycatch)) "bsai" else
      utils::head(stock$areas, max(pick(1, 2, 3), 2 * !is.null(bycatch$pool))),
    surveys = random_surveys(stock),
    psc = if (is.null(bycatch)) psc_static() else random_psc(stock, surveys),
    other_removals = random_removals(stock), shares = some_areas(),
    relative_rate = sometimes(0.4, by_area_values(stock, between(0.5, 1.5), stock$areas[1])),
    deduct = pick("use", "use", "limit"), directed = sometimes(0.3, free_fleet(stock)),
    every = if (chance(0.35) && !is.numeric(tcey) && !is.data.frame(tcey)) pick(2, 3) else 1,
    assessment = random_assessment(stock),
    tcey_shares = pick(some_areas(), random_agreements(stock)),
    directed_shares = if (!is.null(stock$role$sharer)) {
      pick(random_table(stock, list(fleet = stock$role$sharer), list(area = stock$areas),
                        share = c(0.1, 0.4)), random_tiers(stock))
    },
    globals = if (is.function(tcey)) {
      list(rate = between(0.05, 0.25), taper = if_noise(stock, 0.9, 1))
    },
    fixed_catch = sometimes(0.4, pick(
      between(10, 30, pick(1, 3)) * stock$biomass,
      random_table(stock, list(year = stock$years[1:pick(1, 4)]),
                   catch = c(10, 30) * stock$biomass),
      random_table(stock, list(year = stock$years[1:2], area = stock$areas[1]),
                   catch = c(3, 10) * stock$biomass)
    )),
    directed_use = sometimes(0.3, pick(between(0.5, 1),
                                       by_area_values(stock, between(0.5, 1), stock$areas[1])))
  )
}

# A fixed TCEY or a blended share, for all areas but one.
random_agreements <- function(stock) {
  areas <- stock$areas[-1]
  if (length(areas) == 0) return(NULL)
  is_fixed <- between(0, 1, length(areas)) < 0.5
  value <- function(low, high, is_used) ifelse(is_used, between(low, high, length(areas)), NA)
  in_any_order(stock, data.frame(area = areas, fixed = value(2, 20, is_fixed) * stock$biomass,
                                 share = value(0.1, 0.45, !is_fixed),
                                 weight = value(0, 1, !is_fixed)))
}

# A share, a fixed amount and another share, which need not agree where they meet.
random_tiers <- function(stock) {
  tiers <- data.frame(fleet = stock$role$sharer, from = c(0, between(1, 5), between(6, 15)),
                      share = between(0.1, 0.4, 3) * c(1, NA, 1), fixed = c(NA, between(1, 3), NA))
  tiers[c("from", "fixed")] <- tiers[c("from", "fixed")] * stock$biomass
  in_any_order(stock, sometimes(0.5, cbind(tiers, area = stock$areas[1]), tiers))
}

# A rule with a state of its own, which it keeps in `globals`.
tapering_tcey <- local(envir = baseenv(), function(year, observed) {
  rate <<- rate * taper
  biomass <- rowsum(observed$exploitable_biomass, observed$replicate, na.rm = TRUE)
  data.frame(replicate = unique(observed$replicate), tcey = rate * c(biomass))
})

random_tcey <- function(stock) {
  ramp <- rlang::exprs(trigger = sometimes(0.7, between(0.4, 0.9), 0),
                      limit = if (trigger > 0) between(0, 0.3) else 0,
                      unfished = pick("static", "dynamic"))
  past_totals <- function() {
    biomass <- pick("spawning_biomass", "exploitable_biomass")
    table <- data.frame(c(100, 300, 600), tcey = c(10, 30, 50) * between(0.7, 1.3, 3))
    in_any_order(stock, stats::setNames(table * stock$biomass, c(biomass, "tcey")))
  }
  pick(draw_part(stock, "tcey_harvest_rate", rate = between(0.05, 0.3), !!!ramp),
       draw_part(stock, "tcey_spr", spr = between(0.5, 0.8), !!!ramp),
       draw_part(stock, "tcey_line", history = past_totals(), !!!ramp),
       pick(between(10, 40) * stock$biomass,
            random_table(stock, list(year = stock$years[c(1, 3)]),
                         tcey = c(10, 40) * stock$biomass)),
       tapering_tcey)
}

random_smoothing <- function(stock) {
  both <- rlang::exprs(
    on = pick("fcey", "tcey"),
    previous = sometimes(0.4, by_area_values(stock,
                                             between(5, 20, length(stock$areas)) * stock$biomass))
  )
  pick(draw_part(stock, "smooth_changes", up = between(0.2, 1), down = between(0.2, 1), !!!both),
       draw_part(stock, "cap_changes", largest = between(0.02, 0.2), !!!both))
}

random_error <- function(stock) {
  source <- function(lags = 0) {
    draw_part(stock, "error_source", cv = if_noise(stock, sometimes(0.6, between(0.05, 0.3), 0)),
              rho = sometimes(0.4, between(0, 0.8), 0),
              bias = sometimes(0.3, between(-0.2, 0.2), 0),
              lag = if_noise(stock, sometimes(0.3, lags, 0)))
  }
  draw_part(stock, "management_error", assessment = source(pick(1, 2)), setline = source(1),
            trawl = source(1), implementation = source(), psc_use = source())
}

random_surveys <- function(stock) {
  gear <- function() {
    pick(stock$fleets[1], random_table(stock, list(age = stock$ages), selectivity = c(0.1, 1)))
  }
  has_trawl <- chance(0.6)
  draw_part(stock, "survey_design", setline = sometimes(0.4, gear()),
            trawl = if (has_trawl) gear(),
            trawl_area = if (has_trawl) utils::head(sample(stock$areas), pick(1, 2)),
            trawl_max_age = stock$ages[pick(2, 4)],
            first_index = sometimes(0.3, between(0.7, 1.3, 2), c(1, 1)))
}

random_bycatch <- function(stock) {
  if (is.null(stock$role$bycatch)) return(NULL)
  bycatch <- random_table(stock, list(fleet = stock$role$bycatch, area = stock$areas),
                          limit = c(1, 3) * stock$biomass,
                          demand = if (chance(0.7)) c(1, 3) * stock$biomass,
                          elasticity = if (chance(0.5)) c(0, 1.5),
                          deducted = if (chance(0.5)) c(0.5, 1))
  # The first two areas share a limit for each fleet, or one for all.
  pools <- pick(NULL, bycatch$fleet, "all")
  if (!is.null(pools)) bycatch$pool <- ifelse(bycatch$area %in% stock$areas[1:2], pools, NA)
  bycatch
}

random_removals <- function(stock) {
  if (is.null(stock$role$removal)) return(NULL)
  random_table(stock, list(fleet = stock$role$removal), list(area = stock$areas),
               catch = c(0.5, 2) * stock$biomass)
}

random_psc <- function(stock, surveys) {
  indices <- c("setline", "setline_coastwide", if (!is.null(surveys[["trawl"]])) "trawl")
  amount <- function() between(1, 3) * stock$biomass
  look_up <- function() {
    edges <- list(setline = c(0, 0.85, 1.1), setline_coastwide = c(0, 0.95), trawl = c(0, 1.05))
    edges <- edges[sample(indices, pick(1, 2))]
    pick(random_table(stock, edges, limit = c(1, 3) * stock$biomass),
         random_table(stock, edges, scale = c(0.5, 1.2)))
  }
  rule <- pick(
    draw_part(stock, "psc_static", limit = sometimes(0.5, amount()), scale = between(0.5, 1.2)),
    draw_part(stock, "psc_index", slopes = stats::setNames(between(0.3, 2, 2), sample(indices, 2)),
              start = sometimes(0.5, amount()), floor = between(0.6, 0.95),
              ceiling = sometimes(0.8, between(1.02, 1.3), Inf), scale = between(0.5, 1.2)),
    draw_part(stock, "psc_table", data = look_up(), today = if (all(surveys$first_index == 1)) {
      named <- intersect(indices, names(data))
      sometimes(0.5, stats::setNames(between(0.7, 1.3, length(named)), named))
    }),
    pick(amount(), random_table(stock, list(year = stock$years[c(1, 3)]),
                                limit = c(1, 3) * stock$biomass),
         index_following_limit(stock$role$bycatch[1], amount()))
  )
  stats::setNames(list(rule), stock$role$bycatch[1])
}

# A rule that takes its values from the function that made it.
index_following_limit <- local(envir = baseenv(), function(fleet, start) {
  force(fleet)
  force(start)
  function(year, observed) {
    first <- !duplicated(observed$replicate)
    data.frame(replicate = observed$replicate[first], fleet,
               limit = start * observed$setline_coastwide[first])
  }
})

random_control_rule <- function(stock) {
  fixed_years <- function() stock$years[1:pick(1, 3, 5)]
  draw_part(
    stock, "policy_control_rule",
    spr = between(0.5, 0.8), trigger = sometimes(0.8, between(0.4, 0.9), 0),
    limit = if (trigger > 0) between(0, 0.3) else 0, ramp = pick("catch", "f"),
    buffer = sometimes(0.5, between(0.7, 1), 1),
    relative_f = if (chance(0.4) || !stock$has_past) random_relative_f(stock),
    unfished = pick("static", "dynamic"), error = random_error(stock), every = pick(1, 1, 2, 3),
    surveys = random_surveys(stock), ofl_spr = between(0.45, 0.5),
    assessment = random_assessment(stock),
    globals = if (is.function(assessment$fit)) list(caution = between(0.7, 1)),
    fixed_catch = pick(
      NULL, between(10, 30, length(fixed_years())) * stock$biomass,
      random_table(stock, list(year = fixed_years()), catch = c(10, 30) * stock$biomass),
      random_table(stock, list(year = fixed_years(), fleet = stock$fleets[1]),
                   list(area = stock$areas), catch = c(3, 10) * stock$biomass)
    ),
    catch_buffer = pick(1, between(0.7, 1.1),
                        random_table(stock, list(year = stock$years[c(1, 2, 5)]),
                                     buffer = c(0.6, 1)))
  )
}

random_ccc <- function(stock) {
  draw_part(
    stock, "policy_ccc",
    harvest_rate = between(0.1, 0.3),
    ceiling = sometimes(0.7, between(15, 60) * stock$biomass, Inf),
    threshold = sometimes(0.8, between(150, 500) * stock$biomass, 0),
    limit = if (threshold > 0) between(0, 100) * stock$biomass else 0,
    smoothing = sometimes(0.3, random_smoothing(stock)), error = random_error(stock),
    bycatch = random_bycatch(stock), other_removals = random_removals(stock),
    directed = sometimes(0.4, free_fleet(stock))
  )
}

random_custom_policy <- function(stock) {
  draw_part(
    stock, "policy_custom",
    rule = pick(rule_on_biomass, rule_on_last_catch), error = random_error(stock),
    surveys = random_surveys(stock), directed = sometimes(0.4, free_fleet(stock)),
    every = pick(1, 1, 2), assessment = random_assessment(stock),
    globals = list(fleet = stock$fleets[1], rate = between(0.05, 0.2),
                   taper = if_noise(stock, 0.9, 1),
                   memory = list2env(list(level = 1), parent = emptyenv()))
  )
}

rule_on_biomass <- local(envir = baseenv(), function(year, observed) {
  memory$level <- memory$level * taper
  data.frame(observed[c("replicate", "area")], fleet,
             catch = memory$level * rate * pmax(0, observed$exploitable_biomass, na.rm = TRUE))
})

# There is no index in a state that has lost the fleet whose selectivity the survey takes.
rule_on_last_catch <- local(envir = baseenv(), function(year, observed) {
  taken <- pmax(0, observed$last_catch / observed$unfished, na.rm = TRUE)
  data.frame(observed[c("replicate", "area")], fleet,
             f = rate * pmin(1.5, observed$setline_index, na.rm = TRUE) / (1 + taken))
})

# The survey's catchability has a prior, since these stocks are fished too lightly to have a scale.
random_assessment <- function(stock) {
  if (!stock$is_assessed) return(NULL)
  is_compiled <- chance(0.85)
  compiled <- function(probability, value, otherwise = NULL) {
    sometimes(probability * is_compiled, value, otherwise)
  }
  draw_part(
    stock, "simulated_assessment",
    model = sometimes(0.2, random_belief(stock)),
    sources = in_any_order(stock, vctrs::vec_cbind(
      data.frame(source = c("setline", stock$fleets[1]), timing = c(pick(0, between(0, 1)), 0.5),
                 index_cv = c(NA, pick(0, 0.3)), unit = compiled(0.5, "numbers", "biomass")),
      compiled(1, data.frame(catchability = c(1, NA), catchability_sd = c(0.1, NA)))
    )),
    index_cv = between(0.1, 0.3), sample_size = between(50, 200),
    survey_every = pick(1, 2, c(past = 1, future = 3)),
    fit = if (!is_compiled) random_outside_fit(),
    overdispersion = pick(1, between(1, 3)),
    initial = compiled(0.3, pick("unfished", "deviations", "fished")),
    catch_equation = pick(NULL, "pope", "baranov"), data_lag = pick(0, 0, 1, 3),
    catch_error = draw_part(stock, "error_source", cv = pick(0, between(0.02, 0.1)),
                            rho = pick(0, 0.5), bias = pick(0, between(-0.2, 0.2))),
    bias_adjustment = compiled(0.3, "full", "ramp"),
    mean_deviation = compiled(0.3, between(-0.2, 0.2))
  )
}

random_belief <- function(stock) {
  sexes <- stock$combined_sexes
  stock$areas <- NULL
  recruitment <- beverton_holt(1, between(0.6, 1), between(0.3, 0.7), lag = 1)
  operating_model(random_biology(stock, sexes, NULL, like = TRUE),
                  random_fleets(stock, sexes, NULL, recruitment, NULL), recruitment,
                  combined_sexes = sexes)
}

# A fit of a user's own, which spreads the survey's indices evenly over the fish.
random_outside_fit <- function() {
  fit <- quote(function(data) {
    cells <- data$biology[data$biology$year == data$year - 1, ]
    index <- mean(data$index$index[data$index$survey == "setline"]) / catchability
    cells$numbers <- get0("caution", ifnotfound = 1) * index / sum(cells$weight)
    spawners <- sum(cells$numbers * cells$fecundity)
    list(numbers = cells[c("sex", "age", "numbers")], unfished = 2 * spawners,
         dynamic_unfished = 1.5 * spawners)
  })
  utils::removeSource(eval(fit, list(catchability = between(0.7, 1)), baseenv()))
}

# nolint end
