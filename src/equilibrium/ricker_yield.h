// Ricker's yield, as Myhre (1974) used it.
#ifndef HALIBUT_EQUILIBRIUM_RICKER_YIELD_H
#define HALIBUT_EQUILIBRIUM_RICKER_YIELD_H

#include <algorithm>
#include <cstddef>

#include "equilibrium/cohort.h"

namespace halibut {

// Per unit of F. Fish grow within the year, and the fleet meets the mean of the biomass at its
// start and end: Y = F S R N (W[age] + exp(-Z) W[age + 1]) / 2. The oldest age does not grow.
inline double ricker_yield(const Cohort& cohort, std::size_t fleet, const Shape& shape) {
  double yield = 0;
  for (std::size_t area = 0; area < shape.areas; ++area) {
    const AreaSchedule& schedule = cohort.schedule()[area];
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      const std::size_t oldest = shape.cell(sex, shape.ages - 1);
      for (std::size_t cell = shape.cell(sex, 0); cell <= oldest; ++cell) {
        const double start = schedule.weight[0][cell];
        const double end =
            cohort.survival()[area][cell] * schedule.weight[0][std::min(cell + 1, oldest)];
        yield += schedule.selectivity[fleet][cell] * schedule.retention_by_weight[fleet][cell] *
                 cohort.numbers()[area][cell] * (start + end) / 2;
      }
    }
  }
  return yield;
}

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_RICKER_YIELD_H
