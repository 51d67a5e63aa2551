#!/usr/bin/env bash
# R CMD check --as-cran on a built tarball. Any note fails. `make check` runs this with compiler
# warnings as errors, and without debug information, which alone would exceed the size limit.
# The tests are left to `make test`, and the vignettes are run once, by R CMD build. The checks
# that need the internet are off.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
rm -rf "$root/output/check"
mkdir -p "$root/output/check"
cd "$root/output/check"

# Both commands install the package and use it only briefly, so byte compiling would cost more than
# it saves. `make library` has done it once.
export R_COMPILE_PKGS=0
R CMD build "$root"
export _R_CHECK_CRAN_INCOMING_=false _R_CHECK_CRAN_INCOMING_REMOTE_=false
export _R_CHECK_SYSTEM_CLOCK_=false
# With byte code the package is over 5 MB, which R before 4.5 reports as a note.
export _R_CHECK_PKG_SIZES_THRESHOLD_=10
export R_DEFAULT_INTERNET_TIMEOUT=5 # the check for cyclic dependencies waits for CRAN regardless
# These flags come from Debian's R and from tools/development.mk, not from the package.
# Debian's R sets its own list at start-up, so ours goes in the file that the check reads after that.
export R_CHECK_ENVIRON="$PWD/check.Renviron"
known="-Wdate-time -Werror=format-security -Wformat -Wpedantic -Wshadow -Werror"
echo "_R_CHECK_COMPILATION_FLAGS_KNOWN_='$known'" >"$R_CHECK_ENVIRON"
R CMD check --as-cran --no-manual --no-tests --no-vignettes halibut_*.tar.gz
grep -q '^Status: OK' halibut.Rcheck/00check.log
