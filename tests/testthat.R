library(testthat)
library(halibut)

test_check("halibut")
