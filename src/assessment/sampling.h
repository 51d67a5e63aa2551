// The data that a year of the true stock gives its assessors: catches, indices and age samples.
#ifndef HALIBUT_ASSESSMENT_SAMPLING_H
#define HALIBUT_ASSESSMENT_SAMPLING_H

#include <cstddef>
#include <cstdint>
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
  };
  std::vector<Effort> sources;
  Survey survey;
  std::int64_t survey_every_past = 1;
  std::int64_t survey_every = 1;
};

struct YearData {
  explicit YearData(const Design& design);

  std::vector<double> catches;  // by fleet: dead, in weight, and without error
  std::vector<double> indices;  // by source; 0 where there is none
  std::vector<char> is_aged;    // by source
  Rows counts;                  // a row for each source, where it is aged
};

// Each source and year has its own draws, and each fish is one uniform draw placed on the
// cumulative age distribution. So policies whose stocks are alike get samples that are alike.
class Sampler {
 public:
  Sampler(const Design& design, const SamplingPlan& plan);

  // `year` counts from the first year of the run, so the past's years are negative.
  const YearData& draw(const Outcome& outcome, const ReplicateKey& key, std::int64_t year,
                       const Kernels& kernels);

 private:
  double meet_fish(const Outcome& outcome, std::size_t source, const Kernels& kernels);
  bool draw_ages(RandomStream stream, std::size_t draws, double* counts);

  const Design& design_;
  const SamplingPlan& plan_;
  YearData data_;
  Rows fish_;  // those that a source meets or kills, over all areas
  Rows scratch_;
  std::vector<std::uint64_t> bounds_;  // the cumulative distribution, in units of 2^-32
  std::vector<std::uint32_t> guide_;   // the first cell that each slice of the draws can reach
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_SAMPLING_H
