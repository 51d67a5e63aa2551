skip_if_not_installed("future")
skip_on_cran()

local_plan <- function(..., frame = parent.frame()) {
  previous <- future::plan(...)
  withr::defer(future::plan(previous), frame)
}

# A rule as users write it: at top level, leaning on the workspace and on an attached package.
local_workspace_rule <- function(frame = parent.frame()) {
  withr::local_package("tools", .local_envir = frame)
  withr::defer(rm("test_rate", "test_quota", envir = globalenv()), frame)
  evalq(envir = globalenv(), {
    test_rate <- 0.1
    test_quota <- function(biomass) test_rate * biomass
    halibut::policy_custom(function(year, observed) {
      fleet <- file_ext("a.directed") # nolint: object_usage_linter.
      data.frame(observed[c("replicate", "area")], fleet = fleet,
                 catch = test_quota(observed$exploitable_biomass))
    })
  })
}

test_that("multisession and cluster workers give identical results", {
  model <- halibut_model()
  policies <- list(abm = policy_abm(), custom = local_workspace_rule())
  results <- function() {
    list(numbers_at_age(simulate(model, 7, 1, 5, policies, keep = "ages")),
         catch_series(simulate(model, 1, 1, 5, policies)),
         summary(simulate(model, 7, 1, 5, policies, keep = "summary")))
  }
  expected <- results()
  local_plan(future::multisession, workers = 2)
  expect_identical(results(), expected)

  cluster <- parallel::makeCluster(2)
  withr::defer(parallel::stopCluster(cluster))
  local_plan(future::cluster, workers = cluster)
  expect_identical(results(), expected)
  withr::local_options(halibut.blocks = 5)
  expect_identical(results(), expected)
})

test_that("work is done on the workers, whose warnings and errors come back", {
  local_plan(future::multisession, workers = 2)
  process <- policy_custom(function(year, observed) {
    data.frame(fleet = "line", catch = Sys.getpid() * 1e-9)
  })
  processes <- round(1e9 * catch_series(simulate(small_stock(), 4, 1, 1, process))$limit)
  expect_length(setdiff(processes, Sys.getpid()), 2)
  expect_warning(simulate(small_stock(), 4, 1, 2, fixed_catch(1e9)), "8 of\\s+8")
  bad <- policy_custom(function(year, observed) {
    data.frame(observed["replicate"], fleet = "line", catch = 3.5 - observed$replicate)
  })
  expect_refusal(simulate(small_stock(), 4, 1, 2, bad), "replicate 4")
})

test_that("a worker that dies gives an error, never a short result", {
  local_plan(future::multisession, workers = 2)
  fatal <- policy_custom(function(year, observed) {
    if (4 %in% observed$replicate) quit(save = "no")
    data.frame(fleet = "line", catch = 1)
  })
  expect_refusal(suppressWarnings(simulate(small_stock(), 4, 1, 2, fatal)), "worker failed")
})
