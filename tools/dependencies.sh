#!/usr/bin/env bash
# Installs whatever is missing: Debian's built packages where apt can be used, otherwise CRAN's.
# Each option adds what one job needs: --tests, --development, --site or --portability.
set -euo pipefail
cd "$(dirname "$0")/.."

extra=""  # R packages beyond those in DESCRIPTION
wanted="" # Debian packages
program() { command -v "$1" >/dev/null || wanted="$wanted ${2:-$1}"; }

for option in "$@"; do
  case "$option" in
    --tests) program chromium ;;
    --development)
      extra="$extra lintr roxygen2"
      for name in clang-format clang-tidy pandoc qpdf ccache; do program "$name"; done ;;
    --site)
      extra="$extra pkgdown"
      program pandoc ;;
    --portability)
      program clang++ clang
      echo '#include <cstddef>' | clang++ -stdlib=libc++ -E -x c++ - >/dev/null 2>&1 ||
        wanted="$wanted libc++-dev"
      program x86_64-w64-mingw32-g++-posix g++-mingw-w64-x86-64-posix
      program aarch64-linux-gnu-g++ g++-aarch64-linux-gnu ;;
    *) echo "Unknown option: $option" >&2; exit 1 ;;
  esac
done

packages="$(Rscript tools/missing-packages.R $extra)"
for package in $packages; do
  wanted="$wanted r-cran-$(echo "$package" | tr '[:upper:]' '[:lower:]')"
done
[ -n "$wanted" ] || exit 0

if command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
  apt-get update -qq
  available="zlib1g-dev" # writexl builds against it
  for name in $wanted; do
    if apt-cache show "$name" >/dev/null 2>&1; then available="$available $name"; fi
  done
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $available
else
  for name in $wanted; do
    case "$name" in r-cran-*) ;; *) echo "Not found: $name. Install it with your system's tools." ;; esac
  done
fi

[ -z "$packages" ] || Rscript tools/missing-packages.R --install $extra
