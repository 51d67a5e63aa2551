test_that("a run prints its means in words, with the unit of spawning output", {
  model <- small_stock(units = c(biomass = "t", numbers = "fish", spawning = "eggs"))
  expect_output(print(simulate(model, years = 2, policy = list(quota = fixed_catch(7)))),
                "quota.*Spawning [a-z]+ \\(eggs\\).*of unfished +0%.*Catch \\(t\\) +7.00")
})
