# The law of draws, and the same changes made by hand.

# Without a past, a draw gives what the same change gives when it is made by hand. After a past it
# acts once, from the first projected year.
law_of_draws <- function(seed) {
  case <- random_case(seed, noise = !random_case(seed)$stock$has_past)
  model <- case$model
  draws <- withr::with_seed(seed, random_parameter_draws(case$stock, list(one = model)))
  draw <- draws[1, , drop = FALSE]
  if (!case$stock$has_past) {
    return(require_same(case_results(case, model_ensemble(list(one = model), draw)),
                        case_results(case, drawn_by_hand(case, model, draw)), "A draw"))
  }
  # Recruits are worked out in plain R, which is simpler without their autocorrelation.
  if (!recruits_are_known(model$recruitment)) model$recruitment$rho <- 0
  draw$rho <- NULL
  run <- run_at_rates(case, model_ensemble(list(one = model), draw))
  changed <- drawn_by_hand(case, model, draw)
  recruits <- recruits_by_hand(model, changed, draw, run)
  require_same(stock_totals(run, "recruits"), recruits, "A draw's recruits")

  expected <- first_numbers(run_at_rates(case, model))
  is_recruit <- expected$age == min(expected$age)
  expected$numbers <- ifelse(is_recruit, recruits[1] / sum(expected$numbers[is_recruit]),
                             draw$numbers_scale %||% 1) * expected$numbers
  require_same(first_numbers(run)$numbers, expected$numbers, "A draw's first numbers")
  require_goes_on_as(case, run, changed, "A draw's later years")
}

# The model that a row of draws describes, from its first year on.
drawn_by_hand <- function(case, model, draw) {
  times <- function(table, columns, name) {
    columns <- intersect(columns, names(table))
    if (length(columns) > 0) table[columns] <- lapply(table[columns], `*`, draw[[name]] %||% 1)
    table
  }
  spawners_per_recruit <- function(model) {
    model$recruitment$ssb0 <- NULL
    check_viable(model)$spawning_biomass / model$recruitment$r0
  }
  changed <- model
  changed$biology <- times(model$biology, "natural_mortality", "natural_mortality_scale")
  if (!is.null(draw$female_mortality_scale)) {
    biology <- with_key(changed$biology, "sex", sexes)
    females <- biology$sex == "female"
    biology[females, ] <- times(biology[females, ], "natural_mortality", "female_mortality_scale")
    changed$biology <- biology
  }
  changed$biology <- times(changed$biology, c("weight", "fecundity"), "weight_scale")
  changed$fleets <- times(model$fleets, "weight", "weight_scale")
  changed["movement"] <- list(times(model$movement, "rate", "movement_scale"))
  replaced <- intersect(names(draw), c("steepness", "sigma", "rho"))
  changed$recruitment[replaced] <- as.list(draw[replaced])
  for (name in c("r0", "mean", "ssb0")) {
    if (is.null(model$recruitment[[name]])) next
    changed$recruitment <- times(changed$recruitment, name, "r0_scale")
  }
  changed$recruitment$data <- times(model$recruitment[["data"]], "recruits", "r0_scale")
  if (!is.null(model$recruitment[["ssb0"]])) {
    changed$recruitment$ssb0 <- changed$recruitment$ssb0 * spawners_per_recruit(changed) /
      spawners_per_recruit(model)
  }
  if (!is.null(model$past_fishing)) return(changed)
  # The stock and its twin start from the model's own numbers, as ?model_ensemble says.
  initial <- model$initial
  if (is.null(initial)) {
    initial <- first_numbers(run_at_rates(case, model))
    initial$unfished <- initial$numbers
  }
  if (is.null(initial$unfished)) initial <- merge(initial, unfished_numbers(case, model))
  changed$initial <- times(initial, "numbers", "numbers_scale")
  changed
}

unfished_numbers <- function(case, model) {
  model["initial"] <- list(NULL)
  given <- model$recruitment
  if (recruits_are_known(given)) {
    model$recruitment <- mean_recruits(check_viable(model)$recruits, share = given$share,
                                       female_share = given$female_share)
  }
  numbers <- first_numbers(run_at_rates(case, model))
  data.frame(numbers[c("area", "sex", "age")], unfished = numbers$numbers)
}

# The recruits of a run of one draw after a past, from ?beverton_holt and ?model_ensemble.
recruits_by_hand <- function(model, changed, draw, run) {
  recruitment <- changed$recruitment
  years <- run$years
  expected <- recruitment[["mean"]] %||%
    recruitment$data$recruits[findInterval(years, recruitment$data$year)]
  if (follows_curve(recruitment)) {
    lag <- recruitment$lag %||% min(model$biology$age)
    past <- status_series(replay(model))$spawning_biomass * (draw$weight_scale %||% 1)
    spawners <- status_series(run)$spawning_biomass
    # The first year's recruits are multiplied with all other ages, and so not by their parents too.
    if (lag == 0) spawners[1] <- spawners[1] / (draw$numbers_scale %||% 1)
    parents <- c(past, spawners)[pmax(1, length(past) + seq_along(years) - lag)]
    d <- parents / (recruitment[["ssb0"]] %||% check_viable(changed)$spawning_biomass)
    h <- recruitment$steepness
    expected <- recruitment$r0 * switch(recruitment$kind, hockey_stick = pmin(1, 5 * h * d),
                                        beverton_holt = 4 * h * d / (1 - h + (5 * h - 1) * d),
                                        ricker = d * (5 * h)^(1.25 * (1 - d)))
  }
  rows <- match(years, model$past_recruits$year)
  given <- function(column) (model$past_recruits[[column]] %||% NA)[rows]
  recruits <- ifelse(is.na(given("recruits")), given("multiplier") * expected, given("recruits"))
  ifelse(is.na(recruits), expected, recruits) * c(draw$numbers_scale %||% 1, years[-1] * 0 + 1)
}
