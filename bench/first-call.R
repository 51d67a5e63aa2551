# What a user waits for: a whole analysis in a fresh R process, on one thread. It is measured
# against a fresh process that only loads ggplot2 and saves one faceted plot of the same size.
source("bench/helpers.R")

in_fresh_process <- function(code) {
  script <- tempfile(fileext = ".R")
  writeLines(deparse(substitute(code)), script)
  function() {
    stopifnot(system2(file.path(R.home("bin"), "Rscript"), shQuote(script), stdout = FALSE) == 0)
  }
}

seconds <- fastest(list(
  plot = in_fresh_process({
    library(ggplot2)
    figure <- ggplot(economics_long, aes(date, value)) + geom_line() +
      facet_wrap("variable", scales = "free_y")
    ggsave(tempfile(fileext = ".png"), figure, width = 7.5, height = 6, dpi = 110)
  }),
  analysis = in_fresh_process({
    library(halibut)
    options(halibut.threads = 1)
    policies <- list(static = policy_iphc(), amendment_123 = policy_iphc(psc = psc_amendment_123()))
    run <- simulate(iphc_model("ensemble"), nsim = 1000, seed = 1, years = 30, policy = policies)
    print(performance(run))
    figure <- autoplot(run, c("spawning_biomass", "directed_catch", "psc_limit"), area = "bsai")
    ggplot2::ggsave(tempfile(fileext = ".png"), figure, width = 7.5, height = 6, dpi = 110)
    write_report(run, tempfile(fileext = ".html"))
  })
))
report("From the halibut ensemble to a report, against one plot",
       seconds[["analysis"]] / seconds[["plot"]],
       "times", "at most 2.5, toward 2")
report("The same, in seconds", seconds[["analysis"]], "s")
