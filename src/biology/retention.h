// What a minimum size limit lets a fleet keep.
#ifndef HALIBUT_BIOLOGY_RETENTION_H
#define HALIBUT_BIOLOGY_RETENTION_H

#include <cmath>

namespace halibut {

// The kept shares of the fish caught at one age. The kept fish are the heavier ones, so the share
// by weight is the larger.
struct Retention {
  double by_number = 1;
  double by_weight = 1;
};

// Length at age is lognormal with the given mean and coefficient of variation. With
// s^2 = log(1 + cv^2) and z = (log(mean / limit) - s^2 / 2) / s, the share at or above the limit is
// Phi(z) in numbers and Phi(z + b s) in weight, where weight is proportional to length^b.
inline Retention size_limit_retention(double mean_length, double limit, double cv, double b) {
  if (limit <= 0) return {};
  const double spread = std::sqrt(std::log1p(cv * cv));
  if (spread == 0) return mean_length >= limit ? Retention{} : Retention{0, 0};
  const auto normal_below = [](double z) { return std::erfc(-z / std::sqrt(2.0)) / 2; };
  const double z = std::log(mean_length / limit) / spread - spread / 2;
  return {normal_below(z), normal_below(z + b * spread)};
}

// The share of the fish caught that die: those kept, and a part of those released.
inline double dead_share(double retention, double discard_mortality) {
  return retention + (1 - retention) * discard_mortality;
}

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_RETENTION_H
