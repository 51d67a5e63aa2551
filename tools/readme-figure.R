# Draws the README's example, and saves it as man/figures/README-example.png.
#   make library && R_LIBS=output/library Rscript tools/readme-figure.R
library(halibut)

policies <- list(static = policy_iphc(), amendment_123 = policy_iphc(psc = psc_amendment_123()))
run <- simulate(iphc_model("ensemble"), nsim = 1000, seed = 1, years = 30, policy = policies)
figure <- autoplot(run, c("spawning_biomass", "directed_catch", "psc_limit"), area = "bsai")

path <- "man/figures/README-example.png"
dir.create(dirname(path), showWarnings = FALSE)
ggplot2::ggsave(path, figure, width = 7.5, height = 6, dpi = 110)

# The vignettes' own step for making a figure small.
source("vignettes/setup.R")
invisible(knitr::opts_chunk$get("fig.process")(path))
stopifnot(file.size(path) < 60000)
