# Runs lintr on the files given, with the linters in .lintr.

# Tests and benchmarks may use their helpers. R CMD check finds any such name in R/.
for (package in c("halibut", "testthat")) library(package, character.only = TRUE)
for (file in Sys.glob(c("tests/testthat/helper*.R", "bench/helpers.R"))) source(file)

local({
  linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))

  # Measuring complexity takes half of lintr's time. A branch adds at most this much, so code with
  # few branches cannot pass the limit and need not be measured.
  most <- c(`if` = 1, `&&` = 3, `||` = 3, `for` = 3, `while` = 3, `repeat` = 3, `break` = 2,
            `next` = 2, return = 2)
  complexity <- linters$cyclocomp_linter
  limit <- environment(complexity)$complexity_limit
  linters$cyclocomp_linter <- lintr::Linter(name = "cyclocomp_linter", function(source) {
    if (1 + sum(most[source$parsed_content$text], na.rm = TRUE) > limit) complexity(source)
  })

  lints <- do.call(c, lapply(commandArgs(TRUE), lintr::lint, linters = linters))
  for (lint in lints) print(lint)
  quit(status = length(lints) > 0)
})
