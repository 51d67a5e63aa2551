// The parts of RcppParallel that run threads. Its main header also brings RVector and RMatrix,
// which we do not use, and which raise deprecation warnings under C++17 in version 5.1.6.
#ifndef HALIBUT_R_PARALLEL_LIBRARY_H
#define HALIBUT_R_PARALLEL_LIBRARY_H

// RcppParallel supplies TBB on these systems, and on Windows, where Makevars.win asks for it.
#if !defined(RCPP_PARALLEL_USE_TBB) && (defined(__APPLE__) || defined(__gnu_linux__))
#define RCPP_PARALLEL_USE_TBB 1
#endif

#include <RcppParallel/TinyThread.h>

#if RCPP_PARALLEL_USE_TBB
#include <RcppParallel/Backend.h>
#include <RcppParallel/TBB.h>
#endif

namespace halibut {

// Runs `worker` on up to `threads` threads, through the backend that RcppParallel is set to use.
inline void run_on_threads(RcppParallel::Worker& worker, int threads) {
#if RCPP_PARALLEL_USE_TBB
  if (RcppParallel::internal::backend() == RcppParallel::internal::BACKEND_TBB) {
    return RcppParallel::tbbParallelFor(0, threads, worker, 1, threads);
  }
#endif
  RcppParallel::ttParallelFor(0, threads, worker, 1);
}

}  // namespace halibut

#endif  // HALIBUT_R_PARALLEL_LIBRARY_H
