#!/usr/bin/env bash
# Compiles the C++ as macOS, Windows and ARM machines would, with warnings as errors. Nothing is
# linked or run. The argument replaces -O2.
set -euo pipefail
cd "$(dirname "$0")/.."
mkdir -p output/portability

flags=(-std=c++17 "${1:--O2}" -Wall -Wextra -Wpedantic -Wshadow -Werror -Isrc)
while IFS= read -r flag; do flags+=("$flag"); done < <(Rscript tools/include-flags.R)
[ "${1:-}" = -fsyntax-only ] || flags+=(-S -o /dev/null)

# Some of the core's headers are included only by the files that see R. The vector loops are
# included by each kernel, which sets their width first.
headers=output/portability/headers.cpp
printf '%s\n' src/*/*.h | grep -vE 'loops\.h|vector_math' | sed 's|^src/\(.*\)|#include "\1"|' >"$headers"
core() { printf '%s\n' src/*/*.cpp "$headers"; }

failed=""
compile() {
  echo "== $*"
  xargs -P 2 -n 1 "$@" "${flags[@]}" || failed="$failed $1"
}
# R's headers here are set up for this machine, so only clang compiles the files that see R.
compile clang++ -stdlib=libc++ < <(core; printf '%s\n' src/r_*.cpp)
compile x86_64-w64-mingw32-g++-posix < <(core)
compile aarch64-linux-gnu-g++ < <(core)

[ -z "$failed" ] || { echo "Failed under:$failed"; exit 1; }
echo "No warnings."
