#include "r_threads.h"

#include "r_parallel_library.h"

#include <Rcpp/Lightest>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <mutex>

namespace halibut {
namespace {

// Each thread draws chunks from one counter, so that a slow core takes fewer.
class Batch : public RcppParallel::Worker {
 public:
  Batch(const RangeTask& task, std::size_t begin, std::size_t end, std::size_t chunk)
      : task_(task), next_(begin), end_(end), chunk_(chunk) {}

  void operator()(std::size_t /*first_thread*/, std::size_t /*last_thread*/) override {
    try {
      for (std::size_t begin = next_.fetch_add(chunk_); begin < end_;
           begin = next_.fetch_add(chunk_)) {
        task_(begin, std::min(begin + chunk_, end_));
      }
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      error_ = std::current_exception();
      next_ = end_;
    }
  }

  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  const RangeTask& task_;
  std::atomic<std::size_t> next_;
  std::size_t end_;
  std::size_t chunk_;
  std::mutex mutex_;
  std::exception_ptr error_;
};

void run_batch(const RangeTask& task, std::size_t begin, std::size_t end, int threads) {
  const std::size_t workers = std::min<std::size_t>(threads, end - begin);
  if (workers == 1) return task(begin, end);
  constexpr std::size_t kChunksPerThread = 32;
  Batch batch(task, begin, end, 1 + (end - begin) / (workers * kChunksPerThread));
  run_on_threads(batch, static_cast<int>(workers));
  batch.rethrow();
}

}  // namespace

ParallelFor interruptible_threads(int threads, Progress progress) {
  return [threads, progress = std::move(progress)](std::size_t count, const RangeTask& task) {
    using Clock = std::chrono::steady_clock;
    constexpr double kBatchSeconds = 0.1;
    constexpr double kFastestGrowth = 64;
    std::size_t size = threads;
    for (std::size_t begin = 0; begin < count;) {
      const std::size_t end = std::min(count, begin + size);
      const Clock::time_point start = Clock::now();
      run_batch(task, begin, end, threads);
      const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
      const double growth = std::min(kFastestGrowth, kBatchSeconds / (seconds + 1e-9));
      size = std::max<std::size_t>(threads,
                                   static_cast<std::size_t>(static_cast<double>(size) * growth));
      Rcpp::checkUserInterrupt();
      if (progress) progress(end - begin);
      begin = end;
    }
  };
}

}  // namespace halibut
