#!/usr/bin/env bash
# R CMD check --as-cran on a built tarball, with compiler warnings as errors. Any note fails too.
# The tests are left to `make test`; the checks that need the internet are off.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
rm -rf "$root/output/check"
mkdir -p "$root/output/check"
cd "$root"

echo "== compiler warnings"
bash tools/cpp-files.sh | grep '^src/.*\.cpp$' |
  xargs -P 2 -I{} g++ -std=c++17 -fsyntax-only -Wall -Wextra -Wpedantic -Wshadow -Werror -Isrc \
    $(Rscript tools/include-flags.R) {}

echo "== R CMD check"
cd output/check
R CMD build "$root"
export _R_CHECK_CRAN_INCOMING_=false _R_CHECK_CRAN_INCOMING_REMOTE_=false
export _R_CHECK_SYSTEM_CLOCK_=false
# These flags come from Debian's R, not from the package.
export _R_CHECK_COMPILATION_FLAGS_KNOWN_="-Wdate-time -Werror=format-security -Wformat"
R CMD check --as-cran --no-manual --no-tests halibut_*.tar.gz
grep -q '^Status: OK' halibut.Rcheck/00check.log
