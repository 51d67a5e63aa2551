// Length and weight.
#ifndef HALIBUT_BIOLOGY_GROWTH_H
#define HALIBUT_BIOLOGY_GROWTH_H

#include <algorithm>
#include <cmath>

namespace halibut {

// L = Linf (1 - exp(-k (age - t0))), and zero before t0.
inline double von_bertalanffy(double age, double linf, double k, double t0) {
  return std::max(0.0, -linf * std::expm1(-k * (age - t0)));
}

// W = a L^b
struct LengthWeight {
  double a = 1;
  double b = 3;

  double weight(double length) const { return a * std::pow(length, b); }
  double length(double weight) const { return std::pow(weight / a, 1 / b); }
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_GROWTH_H
