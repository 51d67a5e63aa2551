#!/usr/bin/env bash
# Lints the files given, or everything. The package must be installed, so that lintr sees its names.
set -euo pipefail
cd "$(dirname "$0")/.."

files="${*:-$(bash tools/cpp-files.sh; find R tests bench tools vignettes -name '*.R' -o -name '*.Rmd')}"
processes=$(($# > 0 ? 1 : 2))
failed=false
pick() { printf '%s\n' $files | { grep -E "$1" || true; } | { grep -v RcppExports || true; }; }

echo "== clang-format"
pick '\.(cpp|h)$' | xargs -r clang-format --dry-run --Werror || failed=true

echo "== layers"
Rscript tools/lint-layers-check.R || failed=true
Rscript tools/lint-layers.R || failed=true

echo "== every help page has an example, and every page is in the index"
for page in $(grep -L 'keyword{internal}' man/*.Rd) vignettes/*.Rmd; do
  grep -qx "  - $(basename "${page%.*}")" _pkgdown.yml || { echo "Not indexed: $page"; failed=true; }
  grep -qE '^(.examples|```)\{' "$page" || { echo "No example: $page"; failed=true; }
done

echo "== lintr"
pick '\.(R|Rmd)$' | xargs -r -P "$processes" -n 25 Rscript tools/lint.R || failed=true

# clang-tidy spends most of its time in the headers of Rcpp and Eigen. Two things halve that:
# templates are parsed only where they are used, and the compiler's own warning about reserved
# names stands in for the slow check of them.
echo "== clang-tidy"
flags=(-std=c++17 -Isrc -fdelayed-template-parsing -Wreserved-identifier)
while IFS= read -r flag; do flags+=("$flag"); done < <(Rscript tools/include-flags.R)
pick '\.cpp$' | xargs -r -P "$processes" -I{} clang-tidy --quiet \
  --checks='-bugprone-reserved-identifier,clang-diagnostic-reserved-*' {} -- "${flags[@]}" \
  2> >(grep -v 'warnings generated' >&2) || failed=true

[ "$failed" = false ]
