// The standard error and interval of a set of draws.
#ifndef HALIBUT_CHARTER_SPREAD_H
#define HALIBUT_CHARTER_SPREAD_H

#include <cstddef>

namespace halibut::charter {

struct Spread {
  double standard_error = 0;
  double lower = 0;
  double upper = 0;
  std::size_t usable = 0;
};

// Of the finite values. The bounds are the quantiles that R gives by default.
Spread spread_of(const double* values, std::size_t count, double level);

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_SPREAD_H
