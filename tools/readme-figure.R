# Saves the figure of the README's example as man/figures/README-example.png.
#   make library && R_LIBS=output/library Rscript tools/readme-figure.R
source("tools/readme-example.R")
path <- "man/figures/README-example.png"
ggplot2::ggsave(path, run_readme_example(tempdir())$autoplot, width = 7.5, height = 4.8, dpi = 110)

# The vignettes' own step for making a figure small.
source("vignettes/setup.R")
invisible(knitr::opts_chunk$get("fig.process")(path))
stopifnot(file.size(path) < 60000)
