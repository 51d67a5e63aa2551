# The 2018 slides print inputs and equations, but no numerical result. So nothing is scored; the
# rows name what cannot be checked, and give our value where the inputs fix one.
reproduce_slides <- function() {
  scenarios <- read_published("slides_movement_scenarios")
  bsai_share <- vapply(vctrs::vec_chop(scenarios), function(scenario) {
    resting <- equilibrium_distribution(halibut_model(
      bsai_recruitment = scenario$proportion_recruitment_bsai, first_moving_age = 1,
      movement_out = scenario$movement_out_of_bsai_per_yr,
      movement_in = scenario$movement_into_bsai_per_yr
    ))
    sum(resting$spawning_biomass[resting$area == "bsai"]) / sum(resting$spawning_biomass)
  }, 0)
  unscored <- function(table, cell, reason, computed = NA) {
    score_cells("slides_2018", table, cell, published = NA, computed, tolerance = NA_real_,
                basis = "inferred", reason, status = "no_data", as_printed = NA)
  }
  vctrs::vec_rbind(
    unscored("Figure 3",
             sprintf("BSAI share of unfished spawning biomass, movement %s",
                     scenarios$movement_out_of_bsai_per_yr),
             paste("The slides' text gives neither the figure's values nor the biology behind it.",
                   "The computed value uses the biology of halibut_model()."), bsai_share),
    unscored("Recruitment allocation against movement rate", "Relative biomass at age by area",
             "The slides' text gives neither the figures' values nor their biological inputs."),
    unscored("Movement from IPHC data", "Recruitment needed to keep halibut in the BSAI",
             "The slides' text lacks the movement rates at age, and gives the result in words.")
  )
}
