// Draws of a forecast by subarea. Errors are amounts, since a forecast of 0 may have one.
#ifndef HALIBUT_CHARTER_FORECAST_ERROR_H
#define HALIBUT_CHARTER_FORECAST_ERROR_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/random.h"

namespace halibut::charter {

// A gamma variate of scale 1 (Marsaglia and Tsang 2000).
inline double draw_gamma(double shape, RandomStream& random) {
  const double boost = shape < 1 ? std::pow(random.uniform(), 1 / shape) : 1;
  const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  while (true) {
    const double x = random.normal();
    const double root = 1 + x / std::sqrt(9 * d);
    if (root <= 0) continue;
    const double v = root * root * root;
    if (std::log(random.uniform()) < x * x / 2 + d * (1 - v + std::log(v))) return boost * d * v;
  }
}

struct ForecastError {
  // Lognormal, where the standard error is known. Student's t, cut off at no harvest,
  // where it was estimated from a few years.
  enum class Kind : std::uint8_t { kLognormal, kStudent };

  Kind kind = Kind::kLognormal;
  double degrees_of_freedom = 0;  // of the area's total
  std::vector<double> forecast;
  std::vector<double> standard_error;
  std::vector<double> correlation;  // the part of each variance that is common to all subareas
  std::vector<double> mean;         // of each error

  // As the CV grows, a lognormal's draws pile up at 0. Beyond about this, its 97.5% point falls
  // below that of a normal with the same mean and standard error, so the normal is used.
  static constexpr double kLargestLognormalCv = 2;

  void draw(RandomStream& random, std::vector<double>& values) const {
    values = forecast;
    if (std::all_of(standard_error.begin(), standard_error.end(), [](double x) { return x == 0; }))
      return;
    // t = z / sqrt(chi-square / df). One chi-square serves all subareas, so their total is t too.
    const double half = degrees_of_freedom / 2;
    const double stretch = kind == Kind::kStudent ? std::sqrt(half / draw_gamma(half, random)) : 1;
    const double common = random.normal();
    for (std::size_t s = 0; s < values.size(); ++s) {
      const double deviate =
          std::sqrt(correlation[s]) * common + std::sqrt(1 - correlation[s]) * random.normal();
      if (kind == Kind::kLognormal && forecast[s] > 0 &&
          standard_error[s] <= kLargestLognormalCv * forecast[s]) {
        const double cv = standard_error[s] / forecast[s];
        const double variance = std::log1p(cv * cv);
        values[s] *= std::exp(std::sqrt(variance) * deviate - variance / 2);
      } else {
        values[s] += standard_error[s] * stretch * deviate;
      }
      values[s] = std::max(0.0, values[s] + mean[s]);
    }
  }
};

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_FORECAST_ERROR_H
