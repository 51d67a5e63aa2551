# The short form of vignette("halibut-today"): what Amendment 123 does against the static bycatch
# limits, and what next year's TCEY risks. Prints the results, and saves figures and reports in
# the folder named output.
library(halibut)
options(width = 110)

ensemble <- iphc_model("ensemble")
policies <- list("Static limits" = policy_iphc(),
                 "Amendment 123" = policy_iphc(psc = psc_amendment_123()))
run <- simulate(ensemble, nsim = 1000, seed = 1, years = 30, policy = policies)
risks <- decision_table(ensemble, catch = c(20, 30, 40, 50, 60), seed = 1, unfished = "dynamic")
cat("A stand-in fitted to the IPHC's published results, not its assessment: see ?iphc_model.\n")
print(ensemble)
print(performance(run))
cat("\nThe IPHC's objectives, in 2045-2054:\n")
print(iphc_objectives(run, years = 2045:2054))
print(risks)

dir.create("output", showWarnings = FALSE)
figures <- list(stock = autoplot(run), risks = autoplot(risks),
                bsai = autoplot(run, c("directed_catch", "psc_limit", "psc_use"), area = "bsai"))
for (name in names(figures)) {
  ggplot2::ggsave(sprintf("output/demo-%s.png", name), figures[[name]],
                  width = 8, height = 6, dpi = 110)
}
write_report(run, "output/demo-policies.html", "Amendment 123 against static limits",
             overwrite = TRUE)
write_report(risks, "output/demo-risks.html", "The risks of next year's TCEY", overwrite = TRUE)
writeLines(c("Saved:", paste(" ", list.files("output", "^demo-", full.names = TRUE))))
