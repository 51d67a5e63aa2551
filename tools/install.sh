#!/usr/bin/env bash
# Installs into the user's R library. It goes through a tarball, since only that builds vignettes.
# --strip leaves out debug information, which is many times the size of the code.
set -euo pipefail
root="$(cd "$(dirname "$0")/.." && pwd)"
folder="$(mktemp -d)"
trap 'rm -rf "$folder"' EXIT
cd "$folder"
R CMD build $(command -v pandoc >/dev/null || echo --no-build-vignettes) "$root"
R CMD INSTALL --strip halibut_*.tar.gz
