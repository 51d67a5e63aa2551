// What managers know of the stock: an assessment and two surveys, each late and in error.
#ifndef HALIBUT_MANAGEMENT_OBSERVATION_H
#define HALIBUT_MANAGEMENT_OBSERVATION_H

#include <cstddef>
#include <optional>
#include <vector>

#include "management/policy.h"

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
             std::size_t instance = 0) {
    scale_ = 1 + source.bias;
    deviations_.start(source.variation, key, process, instance);
  }
  double next() { return scale_ * deviations_.next(); }

 private:
  double scale_ = 1;
  Deviations deviations_;
};

// A survey sees the stock's biomass through a fleet's selectivity.
struct Survey {
  std::size_t fleet = 0;
  double first_index = 1;  // the index's true value in the first year
  ErrorSource error;
};

struct Monitoring {
  Shape shape;
  const Kernels* kernels = nullptr;
  std::size_t directed_fleet = 0;  // defines exploitable biomass
  ErrorSource assessment;
  std::optional<Survey> setline;  // in every area
  std::optional<Survey> trawl;    // in one area, of some ages
  std::size_t trawl_area = 0;
  Rows trawl_ages;
};

// Indices are NaN where there is no such survey, or it saw no fish in the first year.
struct Observation {
  std::vector<double> spawning_biomass;  // by area, as are the next three
  std::vector<double> exploitable_biomass;
  std::vector<double> setline_index;
  std::vector<double> stock_share;  // by the setline survey, or else by exploitable biomass
  double total_spawning_biomass = 0;
  double total_exploitable_biomass = 0;
  double setline_coastwide = kNone;
  double trawl_index = kNone;
};

class Observer {
 public:
  explicit Observer(const Monitoring& monitoring);
  void start(const ReplicateKey& key);
  // Call it once for each year in turn.
  const Observation& observe(const StockView& stock);

 private:
  // The last years' values. Until `lag` years have passed, the first year's stand in.
  class Delay {
   public:
    Delay(std::size_t lag, std::size_t width)
        : lag_(lag), width_(width), values_((lag + 1) * width) {}
    double* of_year(std::size_t year) {
      return &values_[lag_ == 0 ? 0 : year % (lag_ + 1) * width_];
    }
    const double* known_in(std::size_t year) { return of_year(year < lag_ ? 0 : year - lag_); }

   private:
    std::size_t lag_;
    std::size_t width_;
    std::vector<double> values_;
  };

  void assess(const StockView& stock);
  void survey_setline(const StockView& stock);
  void survey_trawl(const StockView& stock);
  double surveyed_biomass(const AreaSchedule& area, const double* numbers, std::size_t fleet);
  void set_shares(const double* biomass, double total);

  const Monitoring& monitoring_;
  Observation seen_;
  Rows scratch_;
  ErrorSeries assessment_error_;
  std::vector<ErrorSeries> setline_errors_;
  ErrorSeries trawl_error_;
  Delay assessments_;
  Delay setline_surveys_;
  Delay trawl_surveys_;
  std::vector<double> setline_reference_;  // by area: the biomass at which the index is 1
  double trawl_reference_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_OBSERVATION_H
