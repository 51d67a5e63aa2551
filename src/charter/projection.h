// Yield and forced releases over subareas and options, and their bootstrap.
#ifndef HALIBUT_CHARTER_PROJECTION_H
#define HALIBUT_CHARTER_PROJECTION_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "charter/measures.h"
#include "support/parallel.h"

namespace halibut::charter {

struct Subarea {
  std::size_t sample = 0;  // subareas that share a sample share its errors
  double second_share = 0;
  double harvest_cv = 0;
  double weight_cv = 0;    // of a mean weight that is forecast, not sampled
  double correlation = 0;  // the part of the harvest's log variance common to all subareas
};

struct Season {
  std::vector<Stratum> strata;
  std::vector<Subarea> subareas;
  std::vector<SizeLimits> options;
  std::vector<double> harvest;  // after the measures; by option, then subarea
  Weighing weighing;
  bool pool_releases = true;
};

struct Projected {
  double yield = 0;
  Tally released;  // fish and their weight
  bool has_legal_fish = true;
};

// By option, then subarea.
std::vector<Projected> project(const Season& season);

// Fills `yield` and `released_weight` by option, then draw. A draw that leaves a subarea without
// the legal fish that a value needs gives a value that is not finite.
void bootstrap(const Season& season, std::size_t draws, std::int64_t seed,
               const ParallelFor& parallel_for, double* yield, double* released_weight);

struct Spread {
  double standard_error = 0;
  double lower = 0;
  double upper = 0;
  std::size_t usable = 0;
};

// Of the finite values. The bounds are the quantiles that R gives by default.
Spread spread_of(const double* values, std::size_t count, double level);

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_PROJECTION_H
