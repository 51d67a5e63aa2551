// The one-line stock with which Hare (2011) showed what Slow Up Fast Down does in a decline.
#ifndef HALIBUT_MANAGEMENT_BIOMASS_EXAMPLE_H
#define HALIBUT_MANAGEMENT_BIOMASS_EXAMPLE_H

#include <algorithm>
#include <cstddef>

#include "management/catch_limit.h"

namespace halibut {

// All but `up` and `down` are yearly shares of the biomass, or of the growth rate.
struct BiomassExample {
  double recruitment;
  double growth;
  double growth_change;
  double natural_mortality;
  double initial_rate;
  double harvest_rate;
  double up;
  double down;

  // B[t + 1] = B[t] + R[t] + G[t] - M[t] - C[t], from a biomass of 100 fished at `initial_rate`.
  // No catch is more than the year leaves to take.
  void project(std::size_t years, double* biomass, double* catches) const {
    double stock = 100;
    double limit = initial_rate * stock;
    double growth_rate = growth;
    for (std::size_t year = 0; year < years; ++year) {
      growth_rate *= 1 + growth_change;
      const double before_catch = stock * (1 + recruitment + growth_rate - natural_mortality);
      biomass[year] = stock;
      catches[year] = std::min(limit, before_catch);
      stock = before_catch - catches[year];
      limit = slow_up_fast_down(harvest_rate * stock, limit, up, down);
    }
  }
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_BIOMASS_EXAMPLE_H
