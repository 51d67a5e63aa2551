# Given very precise data on a stock in one area, the default assessment is within 4% of the truth.
law_of_truth <- function(seed) {
  model <- assessable_model(random_case(seed, assessed = TRUE, most_areas = 1))
  precise <- simulated_assessment(index_cv = 0.002, sample_size = 2e5)
  run <- simulate(model, 1, seed, years = 1, threads = 1,
                  policy = policy_abm(bycatch = NULL, assessment = precise))
  series <- management_series(run)
  estimated <- series$value[match(c("estimated_spawning_biomass", "estimated_unfished"),
                                  series$variable)]
  truth <- c(estimates_and_truth(run, 1)$truth,
             core_unfished(model_spec(model))$start_spawning_biomass)
  require_same(estimated / truth, c(1, 1), "The estimate over the truth", tolerance = 0.04)
}

# The case's model, without what no data could tell the fit.
# * The newest year classes are not yet seen, so the first two ages are made immature.
# * A stock that is hardly fished has no scale, so the past is given rates that tell.
# * The fit's first year is one that fishing and year classes could have left, with the same
#   deviations for both sexes. So only a stock of combined sexes keeps a start of its own.
assessable_model <- function(case) {
  model <- case$model
  fleets <- case$stock$fleets
  biology <- model$biology
  output <- intersect(c("maturity", "fecundity"), names(biology))
  biology[biology$age < case$stock$ages[3], output] <- 0
  fishing <- key_grid(list(year = past_years(model), fleet = fleets))
  fishing$f <- withr::with_seed(case$seed, between(0.05, 0.35, nrow(fishing))) / length(fleets)
  keeps_start <- !is.null(model$initial) && model$combined_sexes
  model$recruitment["ssb0"] <- list(NULL)
  model <- update(model, biology = biology, past_fishing = fishing, initial = NULL)
  if (!keeps_start) return(model)
  numbers <- numbers_at_age(replay(model))
  update(model, initial = numbers[numbers$year == max(numbers$year), c("age", "numbers")])
}
