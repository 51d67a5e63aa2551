// Error and delay in what managers see and do.
#ifndef HALIBUT_MANAGEMENT_ERRORS_H
#define HALIBUT_MANAGEMENT_ERRORS_H

#include <cstddef>
#include <vector>

#include "support/deviations.h"

namespace halibut {

// seen = true value of `lag` years ago * (1 + bias) * a lognormal multiplier with mean 1
struct ErrorSource {
  Variation variation;
  double bias = 0;
  std::size_t lag = 0;
};

class ErrorSeries {
 public:
  void start(const ErrorSource& source, const ReplicateKey& key, Process process,
             std::uint64_t instance = 0) {
    scale_ = 1 + source.bias;
    deviations_.start(source.variation, key, process, instance);
  }
  double next() { return scale_ * deviations_.next(); }

 private:
  double scale_ = 1;
  Deviations deviations_;
};

// Independent errors, one for each area.
class AreaErrors {
 public:
  explicit AreaErrors(const AreaStreams& streams) : streams_(streams), series_(streams.size()) {}
  void start(const ErrorSource& source, const ReplicateKey& key, Process process) {
    for (std::size_t area = 0; area < series_.size(); ++area) {
      series_[area].start(source, key, process, streams_[area]);
    }
  }
  double next(std::size_t area) { return series_[area].next(); }

 private:
  const AreaStreams& streams_;
  std::vector<ErrorSeries> series_;
};

// The last years' values. Until `lag` years have passed, the first year's stand in.
class Delay {
 public:
  Delay(std::size_t lag, std::size_t width)
      : lag_(lag), width_(width), values_((lag + 1) * width) {}
  double* of_year(std::size_t year) { return &values_[lag_ == 0 ? 0 : year % (lag_ + 1) * width_]; }
  const double* known_in(std::size_t year) { return of_year(year < lag_ ? 0 : year - lag_); }

 private:
  std::size_t lag_;
  std::size_t width_;
  std::vector<double> values_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_ERRORS_H
