calls <- alist(
  fit_assessment(known, catch, index, ages, sources, "fished"), predict(fit), residuals(fit),
  summary(fit), autoplot(fit), retrospective(fit, 1), model_ensemble(fit, 3),
  simulated_assessment(known, sources),
  plot_assessment(run)
)

objects <- quote({
  recent <- function(name) {
    table <- utils::read.csv(system.file("extdata", "example-assessment", name,
                                         package = "halibut"))
    if (is.null(table$year)) table else table[table$year > 2016, ]
  }
  known <- operating_model(recent("biology.csv"), data.frame(fleet = "trawl", selectivity = 1),
                           beverton_holt(1, 0.75, sigma = 0.5), combined_sexes = TRUE)
  catch <- recent("catch.csv")
  index <- recent("index.csv")
  ages <- recent("ages.csv")
  sources <- data.frame(source = "survey", selectivity = "logistic", timing = 0,
                        catchability = 0.004,
                        catchability_sd = 0.1)
  fit <- fit_assessment(known, catch, index, ages, sources, "fished")
})
