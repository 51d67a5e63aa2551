# Projects Area 2C's mean weights of 2011 to 2015 from the 2010 samples, with and without the season
# before, and writes the figures that the charter vignette shows. With the package installed:
#   HALIBUT_DATA=<folder of real data> Rscript tools/hindcast-charter.R
library(halibut)
source("tests/testthat/helper-charter-studies.R")

hindcast <- charter_hindcast(charter_seasons(Sys.getenv("HALIBUT_DATA")))
hindcast[-(1:2)] <- round(hindcast[-(1:2)], 3)
utils::write.csv(hindcast, "inst/extdata/charter_hindcast.csv", row.names = FALSE, quote = FALSE)
print(hindcast)
