# Fits iphc_model() to the IPHC's published results, draws its ensemble, and checks the method on
# the assessment of 2019. It writes the fitted values to inst/extdata/iphc_fit/, with summaries of
# the misfits and checks for the vignette. The data themselves are not shipped.
#
#   make library && HALIBUT_DATA=<folder> R_LIBS=output/library Rscript tools/fit-iphc-model.R
library(halibut)
method <- new.env(parent = asNamespace("halibut"))
for (file in Sys.glob("tests/testthat/helper-iphc*.R")) sys.source(file, method)

local(envir = new.env(parent = method), {
  read <- function(name) utils::read.csv(file.path(Sys.getenv("HALIBUT_DATA"), name))
  write <- function(table, name) {
    utils::write.csv(table, file.path("inst/extdata/iphc_fit", paste0(name, ".csv")),
                     row.names = FALSE, quote = FALSE)
  }
  ensemble_of <- function(fit, data) iphc_ensemble(fit, draw_iphc_members(fit, data))

  data <- iphc_data(read)
  fit <- fit_iphc(data, all_sets = TRUE)
  members <- draw_iphc_members(fit, data)
  Map(write, c(fit, list(members = members)), c(names(fit), "members"))
  today <- iphc_ensemble(fit, members)

  # The directed fleet's catch of 2024, over the limit that the adopted TCEYs would have left it.
  central <- today$models$central
  until <- function(last) update(central, past_fishing = subset(central$past_fishing, year <= last))
  directed <- function(run) subset(catch_series(run), fleet == "directed" & year == 2024)
  adopted <- policy_iphc(tcey = sum(adopted_tceys[["2024"]]), adopted = TRUE, fixed_catch = NULL,
                         error = perfect_information())
  used <- directed(replay(central))$catch / directed(simulate(until(2023), 1, 1, 1, adopted))$limit
  write(data.frame(area = iphc_areas, share = round(pmin(1, used), 3)), "directed_use")

  earlier <- iphc_data(read, 2019)
  risks <- iphc_risks(today, ensemble_of(fit_iphc(earlier), earlier))
  write(data.frame(quantity = names(risks), value = round(risks, 3)), "risks")

  # How much the centre of the prior for recent recruits matters, in the central set.
  write(vctrs::vec_rbind(!!!lapply(c(0.6, 0.74, 1), function(recent) {
    ensemble <- ensemble_of(fit_iphc(data, recent), data)
    catches <- c(35.28, seq(40, 60, 2))
    table <- decision_table(ensemble, catches, years = 3, seed = 1)
    decline <- table$value[table$measure == "decline"]
    data.frame(recent, decline = decline[1],
               level_tcey = round(stats::approx(decline, catches, 0.5, ties = mean)$y))
  })), "priors")
})
