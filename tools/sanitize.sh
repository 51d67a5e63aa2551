#!/usr/bin/env bash
# Runs the tests with the C++ built under sanitizers: "address,undefined" or "thread". A second
# argument filters the test files. R itself is not instrumented, so the runtime is preloaded.
set -euo pipefail
cd "$(dirname "$0")/.."
sanitizers="$1"
library="$PWD/output/sanitize-${sanitizers%%,*}"

export HALIBUT_TEST_PROCESSES=1 # only this process has the sanitizer's runtime for certain
script='source("tools/test.R")'
export EXTRA_CXXFLAGS="-g1 -O1 -fsanitize=$sanitizers -fno-omit-frame-pointer"
if [ "$sanitizers" = thread ]; then
  preload="$(g++ -print-file-name=libtsan.so)"
  # TBB is not instrumented, so its locks would be invisible. This backend uses plain threads.
  export RCPP_PARALLEL_BACKEND=tinythread TSAN_OPTIONS="halt_on_error=1"
  script="Sys.unsetenv('LD_PRELOAD'); $script" # the shells that R starts cannot bear it
else
  EXTRA_CXXFLAGS+=" -fsanitize=float-cast-overflow -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS"
  preload="$(for name in asan ubsan stdc++; do g++ -print-file-name=lib$name.so; done | xargs)"
  # R frees nothing at exit, and asks for impossible amounts when it tests its limits.
  export ASAN_OPTIONS="detect_leaks=0:allocator_may_return_null=1"
fi
Rscript tools/library.R "$library" --no-test-load --no-docs

# ThreadSanitizer needs a fixed address layout, and cannot be preloaded into R's shell wrapper.
R_LIBS="$library${R_LIBS:+:$R_LIBS}" R CMD setarch "$(uname -m)" -R env LD_PRELOAD="$preload" \
  "$(R RHOME)/bin/exec/R" --no-echo --no-restore --no-save --args ${2:-} <<<"$script"
