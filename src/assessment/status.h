// What an assessment tells managers about the year after its data.
#ifndef HALIBUT_ASSESSMENT_STATUS_H
#define HALIBUT_ASSESSMENT_STATUS_H

#include <vector>

#include "assessment/objective.h"
#include "dynamics/model.h"

namespace halibut::assessment {

inline Timing timing_of(const Design& design) {
  if (design.is_baranov()) return Timing::kContinuous;
  return design.catch_time > 0 ? Timing::kMid : Timing::kStart;
}

// All at the start of the year.
struct Status {
  explicit Status(const Shape& shape)
      : numbers(1, shape), selectivity(shape.fleets, shape), is_estimated(shape.fleets) {}

  Rows numbers;
  double unfished = 0;  // spawning biomass
  double dynamic_unfished = 0;
  Rows selectivity;  // a row for each fleet; read only where it is estimated
  std::vector<char> is_estimated;
  Timing timing = Timing::kMid;  // by which rules solve for catches
};

// The first year's fish as they would be without any fishing before it, from the objective's last
// evaluation. So a stock that has never been fished is its own twin.
void start_twin(const Objective& objective, double* numbers);

class StatusReader {
 public:
  explicit StatusReader(const Problem& problem)
      : twin_(2, problem.design.shape), twin_spawners_(problem.capacity + 1) {}

  // From the objective's last evaluation. No data tell of the new year's recruits, so they are
  // those of the curve.
  void read(const Objective& objective, const YearSchedule& next, Status& status);

 private:
  double follow_twin(const Objective& objective, const YearSchedule& next);

  Rows twin_;  // this year's numbers and next year's, in turn
  std::vector<double> twin_spawners_;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_STATUS_H
