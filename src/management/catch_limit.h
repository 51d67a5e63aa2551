// From the total allowable removals (TCEY) to the directed fishery's limit (FCEY).
#ifndef HALIBUT_MANAGEMENT_CATCH_LIMIT_H
#define HALIBUT_MANAGEMENT_CATCH_LIMIT_H

#include <algorithm>

namespace halibut {

// FCEY = TCEY - deductions, and nothing when the deductions use it all.
inline double directed_limit(double tcey, double deductions) {
  return std::max(0.0, tcey - deductions);
}

// Moves from last year's limit toward the target: the share `up` of a rise, `down` of a fall.
inline double slow_up_fast_down(double target, double previous, double up, double down) {
  return previous + (target - previous) * (target > previous ? up : down);
}

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_CATCH_LIMIT_H
