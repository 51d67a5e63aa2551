# A lint that saw nothing would pass for ever, so this tries tools/lint-layers.R on a toy tree.
clean <- list(
  "R/RcppExports.R" = "core_sum <- function(x) x",
  "R/base-words.R" = c(
    "words <- function(x) core_sum(x)",
    "local_name <- function(rule) abort('{rule} and {.fn simulate}, {{simulate}}{?s}')"
  ),
  "R/policy-rule.R" = "rule <- function(x) words(x)",
  "R/run-simulate.R" = "simulate <- function(x) abort('{rule(x)}')",
  "src/r_run.cpp" = c("#include <Rcpp.h>", "#include \"simulation/run.h\""),
  "src/simulation/run.h" = c("#include <random>", "#include \"support/roots.h\""),
  "src/support/roots.h" = "#include \"support/random.h\"",
  "tests/testthat/test-policy-rule.R" = "",
  "tests/testthat/test-policy-rule-limits.R" = "",
  "tests/testthat/test-package-bad-input.R" = "",
  "tests/testthat/test-src-support.R" = ""
)

# Each fault is a file to add to the clean tree, its text, and what the lint must say of it.
faults <- list(
  c("R/base-call.R", "f <- function(x) rule(x)", "f uses rule, of R/policy-rule.R"),
  c("R/base-default.R", "g <- function(x = rule()) x", "g uses rule"),
  c("R/base-record.R", "kind <- list(maker = rule)", "kind uses rule"),
  c("R/base-shadow.R", "h <- function(x) rule <- rule(x)", "h uses rule"),
  c("R/base-template.R", "i <- function(x) abort('Not {rule(x)}.')", "i uses rule"),
  c("R/base-markup.R", "j <- function(x) abort('Not {.val {rule(x)}}.')", "j uses rule"),
  c("R/equilibrium-peer.R", "k <- function(x) rule(x)", "k uses rule"),
  c("R/run-twice.R", "words <- 1", "words is already defined in R/base-words.R"),
  c("R/utils.R", "", "the name starts with no known layer"),
  c("src/support/up.h", "#include \"simulation/run.h\"", "includes simulation/run.h"),
  c("src/assessment/peer.h", "#include \"../simulation/run.h\"", "includes simulation/run.h"),
  c("src/support/rcpp.h", "#include <Rcpp.h>", "includes Rcpp.h"),
  c("src/support/glue.h", "#include \"r_fields.h\"", "includes r_fields.h"),
  c("src/extras/new.h", "", "the folder has no rank"),
  c("tests/testthat/test-policy-rules.R", "", "named after no file"),
  c("tests/testthat/test-src-engine.R", "", "named after no file")
)

lint_tree <- function(files) {
  root <- tempfile()
  for (name in names(files)) {
    dir.create(dirname(file.path(root, name)), showWarnings = FALSE, recursive = TRUE)
    writeLines(files[[name]], file.path(root, name))
  }
  suppressWarnings(system2(file.path(R.home("bin"), "Rscript"),
                           c("tools/lint-layers.R", shQuote(root)), stdout = TRUE, stderr = TRUE))
}

said <- lint_tree(clean)
if (!is.null(attr(said, "status"))) stop("A clean tree was refused:\n", paste0(said, "\n"))

faults <- do.call(rbind, faults)
said <- lint_tree(c(clean, split(faults[, 2], faults[, 1])))
expected <- paste0(sub("/new.h", "", faults[, 1], fixed = TRUE), ": ", faults[, 3])
missed <- expected[!vapply(expected, function(line) any(startsWith(said, line)), NA)]
if (length(missed) > 0) stop("The lint did not say:\n", paste0(missed, "\n"))
if (length(said) != length(expected)) stop("The lint said too much:\n", paste0(said, "\n"))
if (is.null(attr(said, "status"))) stop("The lint found faults, and yet passed.")
cat("The layer lint passes a clean tree, and refuses", length(expected), "faults.\n")
