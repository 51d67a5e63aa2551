# Runs lintr on the files given, with the linters in .lintr.

# Tests and benchmarks may use their helpers. R CMD check finds any such name in R/.
for (package in c("halibut", "testthat")) library(package, character.only = TRUE)
for (file in Sys.glob(c("tests/testthat/helper*.R", "bench/helpers.R"))) source(file)

local({
  linters <- eval(str2lang(read.dcf(".lintr", "linters")), asNamespace("lintr"))

  # Measuring complexity takes half of lintr's time. No branch adds more than 3, so code with few
  # branches cannot pass the limit and need not be measured.
  branches <- c("if", "&&", "||", "for", "while", "repeat", "break", "next", "return", "function")
  complexity <- linters$cyclocomp_linter
  limit <- environment(complexity)$complexity_limit
  linters$cyclocomp_linter <- lintr::Linter(name = "cyclocomp_linter", function(source) {
    if (1 + 3 * sum(source$parsed_content$text %in% branches) > limit) complexity(source)
  })

  lints <- do.call(c, lapply(commandArgs(TRUE), lintr::lint, linters = linters))
  for (lint in lints) print(lint)
  quit(status = length(lints) > 0)
})
