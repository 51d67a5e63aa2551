test_that("every argument changes some result, and is then described in other words", {
  # The random cases have no simulated assessment, which alone uses a control rule's `globals`.
  arguments <- grep("[$]assessment$|control_rule[$]globals", all_arguments(), value = TRUE,
                    invert = TRUE)
  found <- without_wording(search_for_effects(c(arguments, "management_error$assessment")))
  expect_equal(names(which(!found[, "effect"])), character())
  expect_equal(names(which(!found[, "words"])), character())
})
