# A machine of eight cores, on which only the limits under test are read.
local_eight_cores <- function(frame = parent.frame()) {
  local_cores(8, frame)
  withr::local_options(
    halibut.threads = NULL, mc.cores = NULL, parallelly.availableCores.custom = function() 8,
    parallelly.availableCores.methods = c("custom", "mc.cores"), .local_envir = frame
  )
}

test_that("the default is the lowest limit in force, and follows each change", {
  local_eight_cores()
  expect_identical(check_threads(NULL), 8L)
  withr::with_options(list(mc.cores = 3), expect_identical(check_threads(NULL), 3L))
  expect_identical(check_threads(NULL), 8L)
  withr::local_options(mc.cores = 4)
  expect_identical(check_threads(NULL), 4L)
  RcppParallel::setThreadOptions(1)
  expect_identical(check_threads(NULL), 1L)
})

test_that("a scheduler's limit holds, unless the user gives a number", {
  skip_if_not_installed("callr")
  skip_on_cran()
  limits <- c(SLURM_CPUS_PER_TASK = 1, PBS_NUM_PPN = 3, NSLOTS = 4, LSB_DJOB_NUMPROC = 5)
  threads <- under_scheduler(limits, function() {
    package <- asNamespace("halibut")
    assign("cores", 8L, package$this_process)
    by_default <- package$check_threads(NULL)
    by_scheduler <- vapply(c("Slurm", "PBS", "SGE", "LSF"), function(scheduler) {
      options(parallelly.availableCores.methods = scheduler)
      package$check_threads(NULL)
    }, 0L, USE.NAMES = FALSE)
    c(by_default, by_scheduler, package$check_threads(7))
  })
  expect_identical(threads, c(1L, 1L, 3L, 4L, 5L, 7L))
})

test_that("a scheduler's bad limit is refused, unless the user gives a number", {
  skip_if_not_installed("callr")
  skip_on_cran()
  outcome <- under_scheduler(c(SLURM_CPUS_PER_TASK = 0), function() {
    check_threads <- asNamespace("halibut")$check_threads
    list(tryCatch(check_threads(NULL), halibut_error = conditionMessage), check_threads(1))
  })
  expect_match(outcome[[1]], "how many cores")
  expect_identical(outcome[[2]], 1L)
})

test_that("a number that the user gives is obeyed, up to the machine's cores", {
  local_eight_cores()
  withr::local_options(mc.cores = 1, halibut.threads = 3)
  expect_identical(check_threads(NULL), 3L)
  expect_identical(check_threads(5), 5L)
  expect_identical(check_threads(1e6), 8L)
})

test_that("a bad setting is refused by name", {
  local_eight_cores()
  expect_refusal(check_threads(0), "threads")
  withr::with_options(list(halibut.threads = "all"),
                      expect_refusal(check_threads(NULL), "halibut.threads"))
})

test_that("the limits are looked up once, not at every run", {
  local_eight_cores()
  lookups <- 0
  withr::local_options(parallelly.availableCores.custom = function() {
    lookups <<- lookups + 1
    8
  })
  for (run in 1:3) check_threads(NULL)
  expect_equal(lookups, 1)
})

test_that("a forked process uses one thread, and gives the same results", {
  skip_on_os("windows")
  skip_on_cran()
  series <- function() stock_series(simulate(halibut_model(), 40, 1, 5, policy_abm(), threads = 2))
  expected <- series()
  job <- parallel::mcparallel(list(check_threads(2), series()))
  expect_identical(parallel::mccollect(job)[[1]], list(1L, expected))
})
