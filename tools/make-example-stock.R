# Writes inst/extdata/example_stock.xlsx: a made-up cod stock, laid out as a person would type it.
# Weights are kg and numbers thousands, so biomass is in tonnes.
library(halibut)

age <- 1:15
length <- round(von_bertalanffy(age, linf = 115, k = 0.17))
fleet <- function(fleet, selectivity) data.frame(fleet, age, selectivity = round(selectivity, 2))
settings <- c(format_version = "2", r0 = "8000", steepness = "0.8", sigma = "0.5", rho = "0.3",
              length_weight_a = "0.00001", length_weight_b = "3", biomass_unit = "t",
              numbers_unit = "thousand fish")

write_results(overwrite = TRUE, file = "inst/extdata/example_stock.xlsx", list(
  settings = data.frame(setting = names(settings), value = settings),
  biology = data.frame(age, length, weight = round(weight_at_length(length, 1e-5, 3), 2),
                       maturity = round(maturity_logistic(age, 5, 1.3), 2),
                       natural_mortality = 0.2),
  fleets = rbind(fleet("trawl", selectivity_logistic(length, 48, 62)),
                 fleet("gillnet", selectivity_knots(length, c(50, 70, 90, 110), c(0, 1, 1, 0.4)))),
  about = data.frame(note = "Made-up example data. They describe no real stock.")
))
