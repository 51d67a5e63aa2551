# Fits the three sets of iphc_model(areas = "regulatory"), calibrates its random recruit shares and
# its use of limits, and checks it. It writes the fitted values to inst/extdata/iphc_fit/, with the
# errors of the checks for the vignette. Run it after tools/fit-iphc-model.R.
#
#   make library && HALIBUT_DATA=<folder> R_LIBS=output/library Rscript tools/fit-iphc-areas.R
library(halibut)
method <- new.env(parent = asNamespace("halibut"))
for (file in Sys.glob("tests/testthat/helper-iphc*.R")) sys.source(file, method)

local(envir = new.env(parent = method), {
  # Later steps build the model from the installed copies.
  write <- function(table, name) {
    table[] <- lapply(table, function(column) if (is.double(column)) signif(column, 4) else column)
    for (folder in c("inst/extdata", system.file("extdata", package = "halibut"))) {
      utils::write.csv(table, file.path(folder, "iphc_fit", paste0(name, ".csv")),
                       row.names = FALSE, quote = FALSE)
    }
  }
  data <-
    iphc_area_data(function(name) utils::read.csv(file.path(Sys.getenv("HALIBUT_DATA"), name)))
  central <- iphc_model()

  sets <- list(central = fit_area_set(central, data))
  sets$slow <- fit_area_set(central, data, scales = sets$central$movement_scale / 2)
  sets$tags <- fit_area_set(central, data, scales = rep(1, 8))
  columns <- c("area", "recruit_share", "movement_scale", unique(fleet_sectors), "survey_miss")
  write(vctrs::vec_rbind(!!!lapply(sets, function(set) data.frame(set[columns], row.names = NULL)),
                         .names_to = "set"), "area_sets")
  write(sets$central$movement, "area_movement")

  # The autocorrelation is assumed.
  write(data.frame(share_sigma = 0, share_rho = 0.8), "area_variation")
  model <- iphc_model(areas = "regulatory")
  observed <- share_drift(data$survey)
  sigma <- stats::uniroot(function(sigma) simulated_drift(model, sigma) - observed, c(0, 3),
                          tol = 0.005)$root
  write(data.frame(share_sigma = round(sigma, 1), share_rho = 0.8, observed_drift = observed,
                   constant_drift = simulated_drift(model, 0),
                   drift = simulated_drift(model, round(sigma, 1))), "area_variation")

  # The directed fleet's catch of 2024, over the limit that the adopted TCEYs would have left it.
  directed <- function(run) subset(catch_series(run), fleet == "directed" & year == 2024)
  adopted <- data.frame(year = 2024, area = regulatory_areas, catch = adopted_tceys[["2024"]])
  used <- directed(replay(model))$catch /
    directed(area_year(model, 2024, fixed_catch = adopted))$limit
  write(data.frame(area = regulatory_areas, share = round(pmin(1, used), 3)), "area_use")

  write(area_limit_checks(central, model, data), "area_limits")
  write(vctrs::vec_rbind(!!!lapply(c(2004, 2008, 2012), area_hindcast, central = central,
                                   data = data)), "area_hindcast")
})
