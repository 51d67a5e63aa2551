#!/usr/bin/env bash
# Tries the laws on a number of cases from a first seed on, half in each of two processes.
set -uo pipefail
first=$1
last=$((first + $2 - 1))
middle=$(((first + last) / 2))

try_seeds() {
  HALIBUT_LAW_SEEDS="$1" HALIBUT_TEST_PROCESSES=1 Rscript tools/test.R "$2"
}

try_seeds "$first-$middle" '^package-laws' &
early=$!
status=0
if ((middle < last)); then try_seeds "$((middle + 1))-$last" '^package-laws$' || status=1; fi
wait "$early" || status=1
exit "$status"
