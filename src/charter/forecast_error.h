// The errors of a forecast by subarea, as factors that multiply it.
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
  std::vector<double> cv;
  std::vector<double> correlation;  // the part of each variance that is common to all subareas
  std::vector<double> mean;         // of each error, as a share of the forecast

  void draw(RandomStream& random, std::vector<double>& factors) const {
    factors.assign(cv.size(), 1);
    if (std::all_of(cv.begin(), cv.end(), [](double value) { return value == 0; })) return;
    // t = z / sqrt(chi-square / df). One chi-square serves all subareas, so their total is t too.
    const double half = degrees_of_freedom / 2;
    const double stretch = kind == Kind::kStudent ? std::sqrt(half / draw_gamma(half, random)) : 1;
    const double common = random.normal();
    for (std::size_t s = 0; s < cv.size(); ++s) {
      const double deviate =
          std::sqrt(correlation[s]) * common + std::sqrt(1 - correlation[s]) * random.normal();
      if (kind == Kind::kStudent) {
        factors[s] = std::max(0.0, 1 + mean[s] + cv[s] * stretch * deviate);
      } else {
        const double variance = std::log1p(cv[s] * cv[s]);
        const double factor = std::exp(std::sqrt(variance) * deviate - variance / 2);
        factors[s] = std::max(0.0, factor + mean[s]);
      }
    }
  }
};

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_FORECAST_ERROR_H
