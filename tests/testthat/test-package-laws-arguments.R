test_that("every argument changes some result, and is then described in other words", {
  found <- without_wording(search_for_effects(all_arguments()))
  expect_equal(names(which(!found[, "effect"])), character())
  expect_equal(names(which(!found[, "words"])), character())
})
