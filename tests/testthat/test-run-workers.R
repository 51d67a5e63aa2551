skip_if_not_installed("future")
skip_on_cran()

local_plan <- function(..., frame = parent.frame()) {
  future::plan(...)
  withr::defer(future::plan(future::sequential), frame)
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

run_results <- function(policies) {
  model <- halibut_model()
  run <- function(nsim, ...) suppressMessages(simulate(model, nsim, 1, 5, policies, ...))
  list(numbers_at_age(run(7, keep = "ages")), catch_series(run(1)),
       summary(run(7, keep = "summary")))
}
policies <- list(abm = policy_abm(), custom = local_workspace_rule())
at_console <- run_results(policies)

limits <- function(policy, nsim = 4, years = 2) {
  catch_series(simulate(small_stock(), nsim, 1, years, policy))$limit
}
random_rule <- policy_custom(function(year, observed) {
  data.frame(observed["replicate"], fleet = "line", catch = runif(nrow(observed)))
})
random_at_console <- lapply(c(4, rule_block_size + 3), limits, policy = random_rule)

# The tests from here on share two workers, since starting them takes longer than the runs.
local_plan(future::multisession, workers = 2)

test_that("workers give the console's results, however the run is cut", {
  expect_identical(run_results(policies), at_console)
  withr::local_options(halibut.blocks = 5)
  expect_identical(run_results(policies), at_console)
})

test_that("a rule that draws gives the console's results, and the user is told how", {
  withr::local_seed(1)
  state <- .Random.seed
  expect_message(few <- limits(random_rule), "into\\s+1\\s+block")
  expect_message(many <- limits(random_rule, rule_block_size + 3), "into\\s+2\\s+blocks")
  expect_identical(list(few, many), random_at_console)
  expect_equal(anyDuplicated(few), 0)
  expect_identical(.Random.seed, state)
})

test_that("`globals` reach the workers, as names or as each policy's own values", {
  local_workspace({
    test_catch <- 3
    test_rule <- function(year, observed) data.frame(fleet = "line", catch = get("test_catch"))
  })
  given <- list(named = "test_catch", one = list(test_catch = 1), two = list(test_catch = 2))
  rules <- lapply(given, function(globals) policy_custom(globalenv()$test_rule, globals = globals))
  expect_equal(limits(rules, 2, 1), rep(c(3, 1, 2), each = 2))
  expect_refusal(limits(policy_custom(globalenv()$test_rule, globals = "test_cach")), "test_cach")
})

test_that("a `tcey` function finds its helper on the workers", {
  local_workspace({
    test_helpers <- list(total = function() test_total)
    test_total <- 33
    test_rule <- function(year, observed) {
      data.frame(replicate = unique(observed$replicate), tcey = test_helpers$total())
    }
  })
  catches <- function(tcey) catch_series(simulate(halibut_model(), 2, 1, 2, policy_abm(tcey)))
  expect_equal(catches(globalenv()$test_rule), catches(33))
})

test_that("a helper inside a list reaches the workers, with what it uses", {
  local_workspace({
    test_catch <- 3
    test_helpers <- list(quota = list(line = function() test_catch))
    test_rule <- function(year, observed) {
      data.frame(fleet = "line", catch = test_helpers$quota$line())
    }
  })
  expect_equal(limits(policy_custom(globalenv()$test_rule)), rep(3, 8))
})

test_that("a rule reads the workspace on workers, however the name is hidden in its code", {
  withr::defer(detach("test_attached"))
  attach(list(test_listed = 7), name = "test_attached")
  # nolint start: T_and_F_symbol_linter, object_name_linter.
  local_workspace({
    F <- 2
    T <- 3
    pi <- 4
    .test_2 <- 5
    test_base <- 6
    mean.test_catch <- function(x, ...) test_base
    rev <- function(x) 8
    test_catches <- list(
      branch = function(year) {
        if (year > 10) F <- 1
        1 * F
      },
      loop = function(year) {
        for (step in seq_len(year - 1)) T <- 0.5
        T
      },
      default = function(year) {
        helper <- function(rate = pi) rate
        given <- helper()
        pi <- 1
        given * pi
      },
      built = function(year) tryCatch(get0(paste0(".test_", year), ifnotfound = 1), error = nchar),
      method = function(year) mean(structure(1, class = "test_catch")),
      attached = function(year) eval(str2lang("test_listed")),
      called = function(year, rev = 1) rev(1)
    )
  })
  # nolint end
  rules <- lapply(globalenv()$test_catches, function(catch) {
    policy_custom(function(year, observed) data.frame(fleet = "line", catch = catch(year)))
  })
  right <- c(2, 2, 3, 0.5, 4, 4, 1, 5, 6, 6, 7, 7, 8, 8)
  catches <- catch_series(simulate(small_stock(), 2, 1, 2, rules))
  expect_equal(split(catches$limit, catches$replicate), list(`1` = right, `2` = right))
})

test_that("only a block that asks for an object is run again, and only that object is sent", {
  log <- withr::local_tempfile()
  local_workspace({
    test_late <- 5
    test_unused <- 1
  })
  rule <- policy_custom(function(year, observed) {
    cat(observed$replicate, "\n", file = log, append = TRUE)
    stopifnot(bindingIsActive("test_unused", globalenv()))
    data.frame(fleet = "line", catch = if (observed$replicate == 1) get("test_late") else 1)
  })
  expect_equal(limits(rule, 2, 1), c(5, 1))
  expect_equal(sort(scan(log, quiet = TRUE)), c(1, 1, 2))
})

test_that("the option halibut.threads reaches the workers", {
  asked <- policy_custom(function(year, observed) {
    requests <- Filter(Negate(is.null), lapply(sys.frames(), `[[`, "request"))
    data.frame(fleet = "line", catch = requests[[length(requests)]]$threads)
  })
  expect_equal(limits(asked, 2, 1), c(1, 1))
  withr::local_options(halibut.threads = 2)
  expect_equal(limits(asked, 2, 1), rep(check_threads(2), 2))
})

test_that("a run inside the user's own future takes one thread", {
  expect_identical(future::value(future::future(asNamespace("halibut")$check_threads(NULL))), 1L)
})

test_that("blocks cover every replicate once, and start at multiples of the unit", {
  withr::local_options(halibut.blocks = 3)
  expect_equal(block_edges(2), 1:3)
  expect_equal(block_edges(9), c(1, 4, 7, 10))
  expect_equal(block_edges(5000, 5000), c(1, 5001))
  expect_equal(block_edges(5001, 5000), c(1, 5001, 5002))
  expect_equal(block_edges(29000, 5000), c(1, 10001, 20001, 29001))
})

test_that("Ctrl-C stops the workers, and leaves them ready for the next run", {
  skip_on_os("windows")
  log <- withr::local_tempfile()
  console <- Sys.getpid()
  years <- 600
  slow <- policy_custom(function(year, observed) {
    cat(year, "\n", file = log, append = TRUE)
    if (year == 3 && 4 %in% observed$replicate) tools::pskill(console, tools::SIGINT)
    Sys.sleep(0.05)
    data.frame(fleet = "line", catch = 1)
  })
  expect_identical(tryCatch(limits(slow, 4, years), interrupt = function(condition) "Ctrl-C"),
                   "Ctrl-C")
  # This needs both workers, so it starts only when both have left the first run.
  expect_equal(limits(fixed_catch(2)), rep(2, 8))
  expect_lt(max(scan(log, quiet = TRUE)), years)
})

test_that("work is done on the workers, whose warnings and errors come back", {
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

test_that("a cluster gives the same results, and an error when a worker dies", {
  local_plan(future::cluster, workers = 2)
  expect_identical(run_results(policies), at_console)
  fatal <- policy_custom(function(year, observed) {
    if (4 %in% observed$replicate) quit(save = "no")
    data.frame(fleet = "line", catch = 1)
  })
  expect_refusal(suppressWarnings(simulate(small_stock(), 4, 1, 2, fatal)), "worker failed")
})
