// Binomial draws from a keyed stream. The standard library's algorithm differs among compilers.
#ifndef HALIBUT_ESTIMATION_BINOMIAL_H
#define HALIBUT_ESTIMATION_BINOMIAL_H

#include <cmath>

#include "support/random.h"

namespace halibut {

// Marsaglia and Tsang's method, for a shape of at least 1.
inline double draw_gamma(RandomStream& stream, double shape) {
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  for (;;) {
    const double z = stream.normal();
    const double root = 1 + c * z;
    if (root <= 0) continue;
    const double v = root * root * root;
    if (std::log(stream.uniform()) < 0.5 * z * z + d * (1 - v + std::log(v))) return d * v;
  }
}

// The number of `trials` uniform values that fall below p.
inline double draw_binomial(RandomStream& stream, double trials, double p) {
  if (trials <= 0 || p <= 0) return 0;
  if (p > 0.5) return trials - draw_binomial(stream, trials, 1 - p);
  constexpr double kLargestMeanToInvert = 40;
  if (trials * p > kLargestMeanToInvert) {
    // The value of a given rank is beta distributed, and settles all those on one side of it.
    const double rank = std::floor(trials * p);
    const double below = draw_gamma(stream, rank);
    const double value = below / (below + draw_gamma(stream, trials + 1 - rank));
    if (value > p) return draw_binomial(stream, rank - 1, p / value);
    return rank + draw_binomial(stream, trials - rank, (p - value) / (1 - value));
  }
  const double odds = p / (1 - p);
  double mass = std::exp(trials * std::log1p(-p));
  double left = stream.uniform();
  double count = 0;
  while (left > mass && mass > 0 && count < trials) {
    left -= mass;
    mass *= odds * (trials - count) / (count + 1);
    count += 1;
  }
  return count;
}

}  // namespace halibut

#endif  // HALIBUT_ESTIMATION_BINOMIAL_H
