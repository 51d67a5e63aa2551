// Fitting a surplus production model from many starts, and profiling its likelihood.
#ifndef HALIBUT_ESTIMATION_PRODUCTION_FIT_H
#define HALIBUT_ESTIMATION_PRODUCTION_FIT_H

#include <algorithm>
#include <cmath>
#include <vector>

#include "estimation/production_model.h"

namespace halibut {

// Starts run from slow to fast growth, and from a stock that barely survives the catches to one
// that barely feels them; `guesses` are further ones. Returns the end of each search.
inline std::vector<Minimum> fit_production_model(const ProductionData& data,
                                                 const std::vector<Eigen::Vector4d>& guesses) {
  const auto starts = [&](ProductionParameter parameter, std::vector<double> values) {
    if (data.lower[parameter] == data.upper[parameter]) return std::vector{data.lower[parameter]};
    for (double& value : values) value = std::log(value);
    return values;
  };
  ProductionSquares squares(data);
  std::vector<Minimum> ends;
  const auto search_from = [&](const Eigen::VectorXd& point, const Eigen::VectorXd& step) {
    const Eigen::VectorXd start = squares.moved(point, step);
    if (!std::isfinite(squares.value(start))) return;
    ends.push_back(minimise(squares, squares.with_best_catchability(start)));
  };
  for (const Eigen::Vector4d& guess : guesses) search_from(guess, Eigen::Vector4d::Zero());
  for (const double depletion : starts(kDepletion, {0.25, 0.6, 1})) {
    for (const double r : starts(kGrowthRate, {0.02, 0.08, 0.2, 0.4, 0.8, 1.4})) {
      Eigen::VectorXd least = Eigen::Vector4d(r, data.lower[kCapacity], 0, depletion);
      while (!std::isfinite(squares.value(least)) && least[kCapacity] < data.upper[kCapacity]) {
        least[kCapacity] += 0.1;
      }
      for (const double multiple : {1.02, 1.3, 2.5, 10.0}) {
        search_from(least, std::log(multiple) * Eigen::Vector4d::Unit(kCapacity));
      }
    }
  }
  return ends;
}

// Follows the profile of a quantity from a minimum, down (side -1) or up (side 1), and returns the
// last point whose sum of squares is within `cutoff`. The quantity is pulled rather than fixed, so
// every search starts from a stock that survives; wherever it settles is a point of the profile.
inline Eigen::VectorXd profile_limit(const ProductionData& data, const Eigen::VectorXd& minimum,
                                     const ProductionQuantity& quantity, double side,
                                     double cutoff) {
  constexpr int kMostSteps = 200;
  constexpr double kLongestStride = 0.5;
  constexpr double kPrecision = 1e-4;
  const ProductionSquares plain(data);
  ProductionSquares pulled(data);
  const auto quantity_at = [&](const Eigen::VectorXd& point) {
    return quantity.at(point, relative_biomass(data.curve, point, data.catches));
  };
  // Missing a target by one stride costs far more than the whole rise allowed.
  const double stiffness = 10 * std::sqrt(std::max(0.0, cutoff - plain.value(minimum)));
  const double origin = quantity_at(minimum);
  Eigen::VectorXd inside = minimum;
  double stride = 0.02;
  bool crossed = false;
  for (int step = 0; step < kMostSteps; ++step) {
    const double reached = quantity_at(inside);
    if (stride < kPrecision * std::min(1.0, std::abs(reached - origin)) + 1e-10) break;
    pulled.pull(quantity, reached + side * stride, stiffness / std::max(stride, 1e-4));
    const Eigen::VectorXd point = minimise(pulled, inside).point;
    if (plain.value(point) > cutoff) {
      crossed = true;
      stride /= 2;
      continue;
    }
    const double gain = side * (quantity_at(point) - reached);
    if (gain > 0) inside = point;
    if (gain < 0.01 * stride) {
      stride /= 4;  // against a bound, or the collapse of the stock
    } else if (!crossed) {
      stride = std::min(2 * stride, kLongestStride);
    }
  }
  return inside;
}

}  // namespace halibut

#endif  // HALIBUT_ESTIMATION_PRODUCTION_FIT_H
