test_that("numbers and formula-like text come back exactly", {
  skip_if_not_installed("writexl")
  numbers <- withr::with_seed(1, c(stats::runif(500) * 10^stats::runif(500, -300, 300), 0.1 + 0.2,
                                   -1 / 3, 5e-324, .Machine$double.xmax, Inf, -Inf, NA, 1.234))
  text <- c("=1+1", "+A1", "-B2", "@SUM(A1)", "'=kept", "it's", "a,\"b\"", "Kak\u00e9", NA)
  table <- tibble::tibble(`=number` = numbers, text = rep_len(text, length(numbers)),
                          short = rep_len(c(1.234, Inf), length(numbers)), flag = numbers > 1)
  for (extension in c(".csv", ".tsv", ".xlsx")) {
    file <- withr::local_tempfile(fileext = extension)
    write_table_file(table, file, exact = TRUE)
    expect_identical(read_table_file(file), table)
  }
})

test_that("a spreadsheet finds no formula", {
  skip_if_not_installed("writexl")
  table <- data.frame(rule = factor(c("=1+1", "@A1")), change = c(-1, 0.1))
  folder <- withr::local_tempdir()
  expect_identical(readLines(write_results(table, file.path(folder, "a.csv"))),
                   c("rule,change", "'=1+1,-1", "'@A1,0.1"))
  workbook <- write_results(list(rules = table), file.path(folder, "a.xlsx"))
  sheet <- utils::unzip(workbook, "xl/worksheets/sheet1.xml", exdir = folder)
  expect_false(any(grepl("<f>", readLines(sheet, warn = FALSE))))
  expect_identical(readxl::read_excel(workbook, "rules")$rule, c("=1+1", "@A1"))
})

test_that("a file is replaced only when asked, and never by half", {
  folder <- withr::local_tempdir()
  file <- write_results(data.frame(a = 1), file.path(folder, "a.csv"))
  expect_refusal(write_results(data.frame(a = 2), file), "overwrite = TRUE")
  expect_refusal(write_atomically(file, TRUE, function(path) {
    writeLines("half", path)
    stop("disk full")
  }), "disk full")
  expect_identical(readLines(file), c("a", "1"))
  expect_identical(list.files(folder, all.files = TRUE, no.. = TRUE), "a.csv")
  write_results(data.frame(a = 2), file, overwrite = TRUE)
  expect_identical(readLines(file), c("a", "2"))
})

test_that("what cannot be written is refused", {
  table <- data.frame(a = 1)
  file <- tempfile(fileext = ".csv")
  expect_refusal(write_results(table, tempfile(fileext = ".doc")), "must end in")
  expect_refusal(write_results(table, file.path(tempfile(), "a.csv")), "does not exist")
  expect_refusal(write_results(1:3, file), "data frame")
  expect_refusal(write_results(list(a = table, b = table), file), "holds one")
  expect_refusal(write_results(tibble::tibble(a = list(1)), file), "plain vector")
  skip_if_not_installed("writexl")
  expect_refusal(write_results(list(`a/b` = table), tempfile(fileext = ".xlsx")), "a/b")
})

test_that("a symbolic link is written through, and stays a link", {
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  path <- function(name) file.path(folder, name)
  file.symlink(c("target.csv", "near.csv", "loop.csv"), path(c("near.csv", "far.csv", "loop.csv")))
  write_results(data.frame(a = 1), path("far.csv"))
  expect_refusal(write_results(data.frame(a = 2), path("far.csv")), "overwrite = TRUE")
  write_results(data.frame(a = 2), path("far.csv"), overwrite = TRUE)
  expect_identical(readLines(path("target.csv")), c("a", "2"))
  expect_identical(Sys.readlink(path(c("far.csv", "near.csv"))), c("near.csv", "target.csv"))
  expect_refusal(write_results(data.frame(a = 1), path("loop.csv")), "back to itself")
})

test_that("a workbook with a part cut short never replaces a file", {
  skip_if_not_installed("writexl")
  table <- data.frame(year = 1:3, rule = c("a", "", NA), catch = c(NaN, Inf, 1))
  file <- write_results(table, withr::local_tempfile(fileext = ".xlsx"))
  before <- tools::md5sum(file)
  parts <- archive_parts(file)
  for (name in names(parts)) {
    cut <- replace(parts, name, substr(parts[[name]], 1, nchar(parts[[name]]) - 5))
    expect_refusal(write_atomically(file, TRUE, function(path) write_archive(cut, path)),
                   "cut short")
  }
  expect_identical(tools::md5sum(file), before)
})

test_that("under a quota, each writer gives an error and leaves the old file", {
  skip_if_not_installed("writexl")
  skip_on_os("windows")
  folder <- withr::local_tempdir()
  paths <- file.path(folder, c("a.csv", "b.csv", "a.xlsx", "a.html", "model.xlsx", "model"))
  dir.create(paths[6])
  files <- c(paths[-6], file.path(paths[6], "biology.csv"))
  for (file in files) writeLines("old", file)
  # The limit is 8192 bytes. The second table passes it only when its file is closed.
  script <- saved_file(deparse(bquote({
    .libPaths(.(.libPaths()))
    library(halibut)
    paths <- .(paths)
    model <- iphc_model()
    opened <- nrow(showConnections(all = TRUE))
    tried <- function(code) cat(tryCatch(code, halibut_error = function(error) "refused"), "")
    tried(write_results(data.frame(a = 1:9000), paths[1], TRUE))
    tried(write_results(data.frame(a = rep(1, 4100)), paths[2], TRUE))
    tried(write_results(data.frame(a = rep(1, 400)), paths[3], TRUE))
    tried(write_report(simulate(halibut_model(), 2, 1, years = 2019:2021, policy = policy_abm()),
                       paths[4], overwrite = TRUE))
    tried(write_model(model, paths[5], TRUE))
    tried(write_model(model, paths[6], TRUE))
    cat(nrow(showConnections(all = TRUE)) - opened)
  })))
  command <- paste("trap '' XFSZ; ulimit -f 16;", shQuote(file.path(R.home("bin"), "Rscript")),
                   shQuote(script))
  said <- system2("sh", c("-c", shQuote(command)), stdout = TRUE, stderr = FALSE)
  expect_identical(said, paste0(strrep("refused ", 6), 0))
  expect_identical(unlist(lapply(files, readLines)), rep("old", 6))
  expect_setequal(list.files(folder, all.files = TRUE, full.names = TRUE, recursive = TRUE), files)
})
