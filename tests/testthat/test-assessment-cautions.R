cautions <- function(...) {
  names(withr::with_seed(1, fit_plain_stock(plain_stock(...)))$problems) %||% character()
}

test_that("residuals over twice their stated errors bring a warning that names the source", {
  inputs <- example_assessment_inputs()
  expect_warning(example_assessment(index = transform(inputs$index, cv = cv / 4)),
                 "index of survey.*reweight", class = "halibut_large_residuals")
  expect_identical(cautions(understated = 3), "large_residuals")
  expect_identical(cautions(understated = 1.5), character())
})

test_that("a stock that was fished down before its data is not passed off as healthy", {
  stock <- withr::with_seed(2, plain_stock(c(rep(0.3, 35), seq(0.3, 0.1, length.out = 25))))
  expect_named(fit_plain_stock(stock, first_year = 2006)$problems, "fished_start")
  fished <- fit_plain_stock(stock, first_year = 2006, initial = "fished")
  expect_length(fished$problems, 0)
  expect_equal(predict(fished)$relative_biomass[25], stock$spawners[60] / stock$unfished,
               tolerance = 0.3)
})
