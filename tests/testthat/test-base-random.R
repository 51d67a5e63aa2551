draw <- function(seed = 1, replicate = 1, year = 2020, step = 1) {
  with_rule_seed(seed, replicate, year, step, c(runif(1), rnorm(1), sample(1e6, 1)))
}

test_that("a rule's draws depend on every part of the key, and on nothing else", {
  expected <- draw()
  suppressWarnings(withr::local_seed(5, .rng_kind = "L'Ecuyer-CMRG",
                                     .rng_normal_kind = "Kinderman-Ramage"))
  expect_identical(draw(), expected)
  RNGkind("default", "default", "default")
  keys <- expand.grid(seed = c(-2^53, -1, 0, 1, 2, 2^27, 2^31, 2^53), replicate = c(1, 2, 5001),
                      year = c(-1, 1, 2), step = 1:2)
  expect_equal(anyDuplicated(t(do.call(mapply, c(draw, keys)))), 0)
})

test_that("draws of neighbouring years and seeds are uniform and unrelated", {
  by_year <- vapply(1:1000, function(year) draw(year = year)[1], 0)
  next_seed <- vapply(1:1000, function(year) draw(seed = 2, year = year)[1], 0)
  expect_gt(ks.test(by_year, "punif")$p.value, 0.001)
  limit <- qnorm(0.9995) / sqrt(1000)
  expect_lt(abs(cor(by_year[-1], by_year[-1000])), limit)
  expect_lt(abs(cor(by_year, next_seed)), limit)
  expect_lt(abs(cor(by_year[-1], next_seed[-1000])), limit)
})

test_that("the user's generator is left as it was, even by a rule that fails", {
  withr::local_preserve_seed()
  withr::defer(RNGkind("default"))
  set.seed(3, kind = "Wichmann-Hill")
  expected <- runif(2)
  set.seed(3)
  draw()
  expect_error(with_rule_seed(1, 1, 1, 1, stop("failed at ", runif(1))), "failed at")
  expect_identical(runif(2), expected)

  rm(".Random.seed", envir = globalenv())
  draw()
  expect_false(exists(".Random.seed", globalenv()))
  expect_identical(RNGkind()[1], "Wichmann-Hill")
})

test_that("the core calls a rule in the blocks that workers are cut to", {
  starts <- NULL
  simulate(small_stock(), rule_block_size + 1, 1, 1, policy_custom(function(year, observed) {
    starts <<- c(starts, observed$replicate[1])
    data.frame(fleet = "line", catch = 1)
  }))
  expect_equal(starts, c(1, rule_block_size + 1))
})
