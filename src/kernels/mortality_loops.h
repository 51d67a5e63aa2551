// Survival and catch under continuous fishing.
#ifndef HALIBUT_KERNELS_MORTALITY_LOOPS_H
#define HALIBUT_KERNELS_MORTALITY_LOOPS_H

#include "kernels/sum_loops.h"

namespace halibut {
namespace {

// Up to this many fleets, their rates and sums stay in registers. In the templates below, kFleets
// is the number of fleets, or 0 for any.
constexpr std::size_t kMostUnrolled = 6;

template <std::size_t kFleets>
inline Vector add_fishing(Vector z, const Mortality& given, const Vector* rates, std::size_t cells,
                          std::size_t cell) {
#pragma GCC unroll 6
  for (std::size_t fleet = 0; fleet < (kFleets > 0 ? kFleets : given.fleets); ++fleet) {
    const Vector rate = kFleets > 0 ? rates[fleet] : broadcast(given.rates[fleet]);
    z += rate * load(given.vulnerability + fleet * cells + cell);
  }
  return z;
}

// Z is halved until the series holds, and the results are doubled back by
//   exp(-2z) = exp(-z)^2  and  mean(2z) = mean(z) (1 + exp(-z)) / 2.
// That takes no division or exponential, and is exact at Z = 0.
template <std::size_t kFleets, bool kWithPairs>
inline void baranov_for(const Mortality& mortality, const double* numbers, std::size_t cells,
                        const Fates& results) {
  const Mortality given = mortality;
  const Fates fates = results;
  int halvings = 0;
  double scale = 1;
  for (; given.bound * scale > 0.5; ++halvings) scale /= 2;
  Vector rates[kFleets + 1];
  Vector exposed[kFleets + 1] = {};
  Vector pairs[kWithPairs ? kFleets * kFleets + 1 : 1] = {};
#pragma GCC unroll 6
  for (std::size_t fleet = 0; fleet != kFleets; ++fleet)
    rates[fleet] = broadcast(given.rates[fleet]);

  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    const Vector z =
        scale * add_fishing<kFleets>(load(given.natural + cell), given, rates, cells, cell);
    Vector mean = mean_survival(z);
    Vector alive = 1 - z * mean;
    Vector derivative = mean * (z * (1.0 / 12 - z * z * (1.0 / 720)) - 0.5);
    for (int step = 0; step < halvings; ++step) {
      const Vector factor = 0.5 + 0.5 * alive;
      derivative = 0.5 * (derivative * factor - 0.5 * mean * alive);
      mean *= factor;
      alive *= alive;
    }
    const Vector fish = load(numbers + cell);
    const Vector exposure = fish * mean;
    const Vector slope = fish * derivative;
#pragma GCC unroll 6
    for (std::size_t row = 0; row != kFleets; ++row) {
      const Vector weight = load(given.dead_weight + row * cells + cell);
      exposed[row] += weight * exposure;
      if constexpr (kWithPairs) {
#pragma GCC unroll 6
        for (std::size_t column = 0; column != kFleets; ++column) {
          pairs[row + kFleets * column] +=
              weight * slope * load(given.vulnerability + column * cells + cell);
        }
      }
    }
    store(fates.survival + cell, alive);
    store(fates.exposure + cell, exposure);
    store(fates.slope + cell, slope);
  }
  if constexpr (kFleets == 0) {
    row_sums(given.dead_weight, given.fleets, cells, fates.exposure, cells, fates.exposed);
    if (kWithPairs) {
      pair_sums(given.dead_weight, given.vulnerability, given.fleets, fates.slope, cells,
                fates.pairs);
    }
  } else {
    sum_each<kFleets>(exposed, fates.exposed);
    if constexpr (kWithPairs) sum_each<kFleets * kFleets>(pairs, fates.pairs);
  }
}

// The 36 pairs of six fleets do not fit in the registers, so they follow in two halves.
inline void baranov_with_six_pairs(const Mortality& mortality, const double* numbers,
                                   std::size_t cells, const Fates& fates) {
  baranov_for<6, false>(mortality, numbers, cells, fates);
  for (std::size_t first = 0; first < 6; first += 3) {
    Vector pairs[18] = {};
    for (std::size_t cell = 0; cell < cells; cell += kLanes) {
#pragma GCC unroll 3
      for (std::size_t column = 0; column < 3; ++column) {
        const Vector factor = load(fates.slope + cell) *
                              load(mortality.vulnerability + (first + column) * cells + cell);
#pragma GCC unroll 6
        for (std::size_t row = 0; row < 6; ++row) {
          pairs[row + 6 * column] += factor * load(mortality.dead_weight + row * cells + cell);
        }
      }
    }
    sum_each<18>(pairs, fates.pairs + 6 * first);
  }
}

template <bool kWithPairs>
constexpr decltype(Kernels::baranov) kBaranovVersions[] = {
    baranov_for<0, kWithPairs>,
    baranov_for<1, kWithPairs>,
    baranov_for<2, kWithPairs>,
    baranov_for<3, kWithPairs>,
    baranov_for<4, kWithPairs>,
    baranov_for<5, kWithPairs>,
    kWithPairs ? baranov_with_six_pairs : baranov_for<6, false>};

inline void baranov(const Mortality& mortality, const double* numbers, std::size_t cells,
                    const Fates& fates) {
  const std::size_t version = mortality.fleets <= kMostUnrolled ? mortality.fleets : 0;
  (fates.pairs != nullptr ? kBaranovVersions<true> : kBaranovVersions<false>)[version](
      mortality, numbers, cells, fates);
}

template <std::size_t kFleets>
inline void nudge_for(const Mortality& change, std::size_t cells, const Fates& results) {
  const Mortality given = change;
  const Fates fates = results;
  Vector rates[kFleets + 1];
  Vector exposed[kFleets + 1] = {};
#pragma GCC unroll 6
  for (std::size_t fleet = 0; fleet != kFleets; ++fleet)
    rates[fleet] = broadcast(given.rates[fleet]);
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    const Vector more = add_fishing<kFleets>(Vector{}, given, rates, cells, cell);
    const Vector exposure = load(fates.exposure + cell) + more * load(fates.slope + cell);
#pragma GCC unroll 6
    for (std::size_t row = 0; row != kFleets; ++row) {
      exposed[row] += exposure * load(given.dead_weight + row * cells + cell);
    }
    store(fates.survival + cell, load(fates.survival + cell) * (1 - more * (1 - 0.5 * more)));
    store(fates.exposure + cell, exposure);
  }
  if constexpr (kFleets == 0) {
    row_sums(given.dead_weight, given.fleets, cells, fates.exposure, cells, fates.exposed);
  } else {
    sum_each<kFleets>(exposed, fates.exposed);
  }
}

inline void nudge(const Mortality& change, std::size_t cells, const Fates& fates) {
  static constexpr decltype(Kernels::nudge) kVersions[] = {nudge_for<0>, nudge_for<1>, nudge_for<2>,
                                                           nudge_for<3>, nudge_for<4>, nudge_for<5>,
                                                           nudge_for<6>};
  kVersions[change.fleets <= kMostUnrolled ? change.fleets : 0](change, cells, fates);
}

}  // namespace
}  // namespace halibut

#endif  // HALIBUT_KERNELS_MORTALITY_LOOPS_H
