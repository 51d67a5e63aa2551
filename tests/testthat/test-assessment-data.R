inputs <- example_assessment_inputs()
fit <- example_assessment()

test_that("data that cannot be fitted are refused by name", {
  ages <- inputs$ages
  refused <- function(pattern, ...) expect_refusal(example_assessment(...), pattern)
  sources <- function(...) data.frame(source = "survey", ...)
  refused("\"trawl\" in year 2003 has proportions that sum to zero",
          ages = transform(ages, proportion = proportion * (year != 2003)))
  refused("\"survey\" has only one year", index = inputs$index[5, ])
  refused("`ages` has the unknown source \"Trawl\"",
          ages = transform(ages, source = sub("t", "T", source)))
  refused("`sources` has the unknown source \"acoustic\"",
          sources = data.frame(source = "acoustic"))
  refused("unknown value \"seine\"", catch = transform(inputs$catch, fleet = "seine"))
  refused("\"survey\" has no selectivity", ages = ages[ages$source == "trawl", ])
  refused("no row for year 1999", catch = inputs$catch[-5, ])
  refused("more than one sample_size", ages = transform(ages, sample_size = age))
  refused("has combined sexes", ages = transform(ages, sex = "female"))
  refused("lists only one sex", model = update(inputs$model, combined_sexes = FALSE),
          ages = transform(ages, sex = "female"))
  refused("takes only ages 3 to 12", sources = sources(first_age = 3))
  refused("is \"flat\"", sources = sources(selectivity = "flat"))
  refused("needs both", sources = sources(catchability = 1))
  refused("cannot use", sources = sources(ageing_error = 1))
  refused("sigma", model = update(inputs$model, recruitment = beverton_holt(1, 0.75)))
  refused("\"trawl\" has a catch in year 1995",
          model = update(inputs$model, fleets = data.frame(fleet = "trawl", selectivity = 0)),
          sources = data.frame(source = "trawl", selectivity = "given"))
})

test_that("data that are left out or filled in are mentioned", {
  expect_warning(example_assessment(catch = inputs$catch[-30, ],
                                    ages = inputs$ages[inputs$ages$year < 2024, ]),
                 "1 row outside the years")
  older <- rbind(inputs$ages, transform(inputs$ages[inputs$ages$age == 12, ], age = 14))
  older$proportion[older$age >= 12] <- older$proportion[older$age >= 12] / 2
  expect_message(pooled <- example_assessment(ages = older), "plus group")
  expect_equal(pooled$objective, fit$objective)
})
