# Builds the manual as a website in output/site, from the installed package. pkgdown is told not
# to look the package up on CRAN and Bioconductor, which would stop a build without a network.
options(pkgdown.internet = FALSE)
pkgdown::build_site(override = list(destination = "output/site"), install = FALSE,
                    new_process = FALSE, preview = FALSE)
