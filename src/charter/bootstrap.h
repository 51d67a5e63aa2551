// Draws of a season's yield and releases, under errors of sampling and forecasting.
#ifndef HALIBUT_CHARTER_BOOTSTRAP_H
#define HALIBUT_CHARTER_BOOTSTRAP_H

#include <cstddef>
#include <cstdint>

#include "charter/forecast_error.h"
#include "charter/projection.h"
#include "support/parallel.h"

namespace halibut::charter {

struct SeasonErrors {
  ForecastError harvest;      // in fish
  ForecastError mean_weight;  // as a factor, where that is forecast and not sampled
};

// Fills `yield` and `released_weight` by option, then draw. A draw that leaves a subarea without
// the legal fish that a value needs gives a value that is not finite.
void bootstrap(const Season& season, const SeasonErrors& errors, std::size_t draws,
               std::int64_t seed, const ParallelFor& parallel_for, double* yield,
               double* released_weight);

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_BOOTSTRAP_H
