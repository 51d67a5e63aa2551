// The shapes that maturity, selectivity and control rules take.
#ifndef HALIBUT_BIOLOGY_CURVES_H
#define HALIBUT_BIOLOGY_CURVES_H

#include <algorithm>
#include <cmath>
#include <vector>

namespace halibut {

// 1 / (1 + exp(-slope (x - midpoint)))
inline double logistic(double x, double midpoint, double slope) {
  return 1 / (1 + std::exp(-slope * (x - midpoint)));
}

// Zero below `from`, one from `to`, a straight line between. With from == to it is a step.
inline double ramp(double x, double from, double to) {
  if (x >= to) return 1;
  return x <= from ? 0 : (x - from) / (to - from);
}

// Straight lines between knots, held level beyond the first and the last.
struct Knots {
  std::vector<double> x;  // strictly increasing
  std::vector<double> y;

  double operator()(double at) const {
    if (!(at > x.front())) return y.front();
    if (at >= x.back()) return y.back();
    const auto right = std::upper_bound(x.begin(), x.end(), at) - x.begin();
    return y[right - 1] + (y[right] - y[right - 1]) * ramp(at, x[right - 1], x[right]);
  }
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_CURVES_H
