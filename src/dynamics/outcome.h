// What a year of fishing did, for observers to turn into data.
#ifndef HALIBUT_DYNAMICS_OUTCOME_H
#define HALIBUT_DYNAMICS_OUTCOME_H

#include <cstddef>
#include <vector>

#include "biology/schedule.h"

namespace halibut {

// A view of one area's year. `rates` and `catches` have a value for each fleet.
struct AreaOutcome {
  const AreaSchedule* schedule = nullptr;
  const double* numbers = nullptr;   // at the start of the year
  const double* survival = nullptr;  // to its end
  const double* exposure = nullptr;  // see YearMortality
  const double* rates = nullptr;
  const double* catches = nullptr;  // dead, in weight

  // Adds the fish that a fleet killed, by sex and age, to the row `total`.
  void add_catch_at_age(std::size_t fleet, const Shape& shape, double* total) const {
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      total[cell] += rates[fleet] * schedule->vulnerability[fleet][cell] * exposure[cell];
    }
  }
};

using Outcome = std::vector<AreaOutcome>;

// The outcome of a year before the run, with the values that it points to.
struct PastYear {
  PastYear(const Outcome& lived, const Shape& shape, bool keep_schedule);
  PastYear(const PastYear&) = delete;
  PastYear& operator=(const PastYear&) = delete;

  Outcome outcome;

 private:
  std::vector<AreaSchedule>
      schedule_;  // only where sizes are not those of one of the model's periods
  Rows cells_;
  std::vector<double> by_fleet_;
};

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_OUTCOME_H
