# The short form of vignette("abm-evaluation"): the static 2016 bycatch (PSC) limits against three
# abundance-based rules. Prints a summary and saves the figures in output/.
library(halibut)
options(width = 100)

rules <- list(
  static = psc_static(),
  setline = psc_index(c(setline = 1)),
  trawl = psc_index(c(trawl = 1)),
  lower = list(psc_trawl = psc_index(c(trawl = 1), start = round_tonnes_to_net_mlb(2000)),
               psc_longline = psc_index(c(setline = 1), start = round_tonnes_to_net_mlb(500)))
)
policies <- lapply(rules, function(rule) policy_abm(psc = rule))
model <- halibut_model()
run <- simulate(model, nsim = 1000, seed = 2018, years = 2019:2068, policy = policies)
scores <- performance(run)
print(model)
print(scores)

figures <- list(
  projection = autoplot(run),
  performance = autoplot(scores),
  tradeoff = plot_tradeoff(scores, x = c("effort_forgone", area = "bsai", fleet = "psc_trawl"),
                           y = c("directed_catch", area = "bsai")),
  phases = plot_kobe(run),
  rules = plot_control_rule(policies, model)
)
dir.create("output", showWarnings = FALSE)
for (name in names(figures)) {
  file <- file.path("output", paste0("demo-", name, ".png"))
  ggplot2::ggsave(file, figures[[name]], width = 9, height = 6, dpi = 120)
  cat("Saved ", file, "\n", sep = "")
}
