#!/usr/bin/env bash
# Lists the C++ files that are written by hand.
cd "$(dirname "$0")/.."
find src bench tools tests \( -name '*.cpp' -o -name '*.h' \) ! -name RcppExports.cpp | sort
