// What a minimum size limit lets a fleet keep.
#ifndef HALIBUT_BIOLOGY_RETENTION_H
#define HALIBUT_BIOLOGY_RETENTION_H

#include <array>
#include <cmath>

#include "kernels/cells.h"
#include "kernels/kernels.h"

namespace halibut {

// The kept shares of the fish caught at one age. The kept fish are the heavier ones, so the share
// by weight is the larger.
struct Retention {
  double by_number = 1;
  double by_weight = 1;
};

// The standard deviation of log length, where length is lognormal with this coefficient of
// variation.
inline double length_spread(double cv) { return std::sqrt(std::log1p(cv * cv)); }

// For one age. Weight is in proportion to length^b.
inline Retention size_limit_retention(double mean_length, double limit, double cv, double b) {
  using Cells = std::array<double, kWidestVector>;
  const Cells lengths{mean_length};
  const Cells spreads{length_spread(cv)};
  const Cells limits{limit};
  Cells by_number;
  Cells by_weight;
  kPortableKernels.retention({lengths.data(), spreads.data(), limits.data(), b}, kWidestVector,
                             by_number.data(), by_weight.data());
  return {by_number[0], by_weight[0]};
}

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_RETENTION_H
