#!/usr/bin/env bash
# Lints the files given, or everything. The package must be installed, so that lintr sees its names.
set -euo pipefail
cd "$(dirname "$0")/.."

files="${*:-$(bash tools/cpp-files.sh; find R tests bench tools vignettes -name '*.R' -o -name '*.Rmd')}"
pick() { printf '%s\n' $files | { grep -E "$1" || true; } | { grep -v RcppExports || true; }; }

echo "== clang-format"
pick '\.(cpp|h)$' | xargs -r clang-format --dry-run --Werror

echo "== only src/r_* may include R's headers"
if grep -rnE '#include *[<"](Rcpp|R\.h|Rinternals|Rmath|r_)' src/*/; then exit 1; fi

echo "== every help page has an example, and every page is in the index"
for page in $(grep -L 'keyword{internal}' man/*.Rd) vignettes/*.Rmd; do
  grep -qx "  - $(basename "${page%.*}")" _pkgdown.yml || { echo "Not indexed: $page"; exit 1; }
  grep -qE '^(.examples|```)\{' "$page" || { echo "No example: $page"; exit 1; }
done

echo "== lintr"
pick '\.(R|Rmd)$' | xargs -r -P 2 -n 40 Rscript -e '
  # Tests and benchmarks may use their helpers. R CMD check finds any such name in R/.
  for (package in c("halibut", "testthat")) library(package, character.only = TRUE)
  for (file in Sys.glob(c("tests/testthat/helper*.R", "bench/helpers.R"))) source(file)
  lints <- do.call(c, lapply(commandArgs(TRUE), lintr::lint))
  for (lint in lints) print(lint)
  quit(status = length(lints) > 0)'

echo "== clang-tidy"
pick '\.cpp$' | xargs -r -P 2 -I{} clang-tidy --quiet {} -- -std=c++17 -Isrc \
  $(Rscript tools/include-flags.R) 2> >(grep -v 'warnings generated' >&2)
