// The data that a year of the true stock gives its assessors: catches, indices and age samples.
#ifndef HALIBUT_ASSESSMENT_SAMPLING_H
#define HALIBUT_ASSESSMENT_SAMPLING_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "assessment/design.h"
#include "management/surveys.h"

namespace halibut::assessment {

// The sources are the model's fleets, and then the survey.
struct SamplingPlan {
  struct Effort {
    double index_cv = 0;     // 0 for no index
    double sample_size = 0;  // the fish aged, as the assessors count them
    std::size_t draws = 0;   // the independent fish among them
    std::size_t stream =
        0;  // goes by name, so that the order of the fleets cannot change the draws
  };
  std::vector<Effort> sources;
  Survey survey;
  std::int64_t survey_every_past = 1;
  std::int64_t survey_every = 1;
  std::size_t data_lag = 0;  // the further years that indices and age samples take to arrive
  ErrorSource catch_error;
};

struct YearData {
  explicit YearData(const Design& design);

  std::vector<double> catches;  // by fleet: dead, in weight, and as reported
  std::vector<double> indices;  // by source; 0 where there is none
  std::vector<char> is_aged;    // by source
  Rows counts;                  // a row for each source, where it is aged
};

// Each source and year has its own draws, and each fish is one uniform draw placed on the
// cumulative age distribution. So policies whose stocks are alike get samples that are alike.
class Sampler {
 public:
  Sampler(const Design& design, const SamplingPlan& plan);

  // A sampler that was not started for a replicate gives data without any error.
  void start(const ReplicateKey& key);
  // `year` counts from the first year of the run, so the past's years are negative.
  const YearData& draw(const Outcome& outcome, std::int64_t year, const Kernels& kernels);

 private:
  double meet_fish(const Outcome& outcome, std::size_t source, const Kernels& kernels);
  bool expect_ages(std::size_t draws, double* counts);
  bool draw_ages(RandomStream stream, std::size_t draws, double* counts);

  const Design& design_;
  const SamplingPlan& plan_;
  std::optional<ReplicateKey> key_;
  std::vector<ErrorSeries> catch_errors_;
  YearData data_;
  Rows fish_;  // those that a source meets or kills, over all areas
  Rows scratch_;
  std::vector<std::uint64_t> bounds_;  // the cumulative distribution, in units of 2^-32
  std::vector<std::uint32_t> guide_;   // the first cell that each slice of the draws can reach
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_SAMPLING_H
