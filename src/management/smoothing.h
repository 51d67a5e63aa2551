// Limits on how fast a TCEY or a directed limit may change.
#ifndef HALIBUT_MANAGEMENT_SMOOTHING_H
#define HALIBUT_MANAGEMENT_SMOOTHING_H

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "management/catch_limit.h"

namespace halibut {

struct Smoothing {
  bool active = false;
  bool on_tcey = false;
  double up = 1;
  double down = 1;
  double largest_change = std::numeric_limits<double>::infinity();  // share of last year's value
  std::vector<double> previous;  // by area, for the first year; NaN if unknown

  // A cap in proportion to last year's value cannot apply when that was zero: a closed fishery
  // would never open again.
  double apply(double target, double last) const {
    if (!active || std::isnan(last)) return target;
    const double moved = slow_up_fast_down(target, last, up, down);
    if (last == 0) return moved;
    return std::clamp(moved, last * (1 - largest_change), last * (1 + largest_change));
  }
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_SMOOTHING_H
