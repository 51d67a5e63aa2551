#!/usr/bin/env bash
# Installs whatever is missing: Debian's built packages where apt can be used, otherwise CRAN's.
# With --development, also the tools that lint, document and check.
set -euo pipefail
cd "$(dirname "$0")/.."
unset R_LIBS R_MAKEVARS_USER

extra=""
programs=""
if [ "${1:-}" = "--development" ]; then
  extra="lintr roxygen2"
  programs="clang-format clang-tidy pandoc qpdf ccache"
fi

missing_packages() { Rscript tools/missing-packages.R $extra; }

wanted=""
for package in $(missing_packages); do
  wanted="$wanted r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
done
for program in $programs; do
  command -v "$program" >/dev/null || wanted="$wanted $program"
done
[ -n "$wanted" ] || exit 0

if command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
  apt-get update -qq
  available="zlib1g-dev" # writexl builds against it
  for name in $wanted; do
    if apt-cache show "$name" >/dev/null 2>&1; then available="$available $name"; fi
  done
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $available
fi

Rscript tools/missing-packages.R --install $extra
