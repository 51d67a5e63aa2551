// A year's catch all through the year (Baranov 1918), and its adjoint. See loops.h.
//
// Z = M + sum(F s), and a fleet's catch is F E, with E = sum(N s weight (1 - exp(-Z)) / Z). In the
// templates, kFleets is the number of fleets, or 0 for any.
#ifndef HALIBUT_ASSESSMENT_BARANOV_LOOPS_H
#define HALIBUT_ASSESSMENT_BARANOV_LOOPS_H

namespace halibut::assessment {
namespace {

// A stock from which a fleet would need a higher F s to take its catch is impossible.
constexpr double kLargestF = 20;

// Puts the fleets' rows side by side, as the kernels read them.
inline void gather_fleets(const Problem& problem, const YearSchedule& schedule, std::size_t year,
                          std::size_t fleets, Evaluation& now) {
  const std::size_t width = problem.design.shape.width();
  const double* numbers = now.numbers[year];
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const double* curve = selectivity_of(problem, now, fleet, schedule);
    const double* weight = schedule.inputs.weight[fleet];
    double* selectivity = now.fleet_selectivity[fleet];
    double* biomass = now.fleet_biomass[fleet];
    for (std::size_t cell = 0; cell < width; cell += kLanes) {
      store(selectivity + cell, load(curve + cell));
      store(biomass + cell, load(curve + cell) * load(weight + cell) * load(numbers + cell));
    }
  }
}

// The rates solve F = T(F) = catch / E(F). `pairs` holds dE[g] / dF[h], and becomes the inverse of
// I - T'. `share(g)` is T[g] / E[g].
template <std::size_t kFleets, typename Share>
inline bool invert_catch_jacobian(std::size_t fleets, Share share, double* pairs) {
  for (std::size_t row = 0; row < fleets; ++row) {
    const double scale = share(row);
    for (std::size_t column = 0; column < fleets; ++column) pairs[row + fleets * column] *= scale;
    pairs[row + fleets * row] += 1;
  }
  return invert_m_matrix<kFleets>(pairs, fleets);
}

// One step of Newton's method, or where that leads astray the slow but sure F <- T(F). It leaves
// the change in `step`. Gives a bound on the change in Z, or infinity if the catch cannot be taken.
template <std::size_t kFleets>
inline double step_rates(const Problem& problem, const YearSchedule& schedule, std::size_t year,
                         std::size_t fleets, Evaluation& now) {
  const double* catches = &problem.catches[year * fleets];
  double* rates = &now.rates[year * fleets];
  double* per_biomass = &now.per_biomass[year * fleets];
  double* wanted = now.wanted.data();
  double* inverse = now.pairs.data();
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    per_biomass[fleet] = catches[fleet] > 0 ? 1 / now.exposed[fleet] : 0;
    wanted[fleet] = catches[fleet] * per_biomass[fleet];
  }
  bool is_newton = invert_catch_jacobian<kFleets>(
      fleets, [&](std::size_t fleet) { return wanted[fleet] * per_biomass[fleet]; }, inverse);
  for (std::size_t fleet = 0; is_newton && fleet < fleets; ++fleet) {
    double step = 0;
    for (std::size_t other = 0; other < fleets; ++other) {
      step += inverse[fleet + fleets * other] * (wanted[other] - rates[other]);
    }
    now.step[fleet] = step;
    const double f = (rates[fleet] + step) * highest_selectivity_of(problem, now, fleet, schedule);
    is_newton = f >= 0 && f <= kLargestF;
  }
  double bound = 0;
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const double highest = highest_selectivity_of(problem, now, fleet, schedule);
    if (!is_newton && !(wanted[fleet] * highest <= kLargestF)) return HUGE_VAL;
    if (!is_newton) now.step[fleet] = wanted[fleet] - rates[fleet];
    rates[fleet] += now.step[fleet];
    bound += std::abs(now.step[fleet]) * highest;
  }
  return bound;
}

// Follows the last step, which is too small to move the slope in `scratch`, and sets what the
// observations and the adjoint read.
inline void finish_fishing(const Problem& problem, const YearSchedule& schedule, std::size_t year,
                           std::size_t fleets, Evaluation& now) {
  const std::size_t width = problem.design.shape.width();
  const double* rates = &now.rates[year * fleets];
  const double* step = now.step.data();
  const double* selectivity = now.fleet_selectivity[0];
  const double* mortality = schedule.inputs.natural_mortality[0];
  const double* slope = now.scratch[0];
  double* escape = now.escape[year];
  double* mean_alive = now.mean_alive[year];
  double* mean_time = now.mean_time[year];
  double* log_survival = now.log_survival[year];
  for (std::size_t cell = 0; cell < width; cell += kLanes) {
    Vector z = load(mortality + cell);
    Vector more{};
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      z += rates[fleet] * load(selectivity + fleet * width + cell);
      more += step[fleet] * load(selectivity + fleet * width + cell);
    }
    const Vector alive = load(escape + cell) * (1 - more * (1 - 0.5 * more));
    const Vector mean = load(mean_alive + cell) + more * load(slope + cell);
    const Vector dead = z > 1e-3 ? 1 - alive : broadcast(1);
    store(escape + cell, alive);
    store(mean_alive + cell, mean);
    store(mean_time + cell, z > 1e-3 ? (mean - alive) / dead : 0.5 - z * (1.0 / 12));
    store(log_survival + cell, -z);
  }
}

// Starts from the rates of the last evaluation. False if the stock cannot give the catches.
template <std::size_t kFleets>
inline bool fish_all_year(const Problem& problem, const YearSchedule& schedule, std::size_t year,
                          Evaluation& now) {
  constexpr double kLargestNudge = 1e-6;  // in Z, which leaves an error below 1e-12
  constexpr int kMostSteps = 200;
  const std::size_t fleets = kFleets > 0 ? kFleets : problem.design.shape.fleets;
  const std::size_t width = problem.design.shape.width();
  double* rates = &now.rates[year * fleets];
  gather_fleets(problem, schedule, year, fleets, now);
  for (int step = 0; step < kMostSteps; ++step) {
    double fishing = 0;
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      fishing += rates[fleet] * highest_selectivity_of(problem, now, fleet, schedule);
    }
    if (!(fishing <= kLargestF * static_cast<double>(fleets))) break;
    baranov_for<kFleets, true>(
        {schedule.inputs.natural_mortality[0], now.fleet_selectivity[0], now.fleet_biomass[0],
         rates, fleets, schedule.highest_mortality + fishing},
        now.ones[0], width,
        {now.escape[year], now.mean_alive[year], now.scratch[0], now.exposed.data(),
         now.pairs.data()});
    if (year < now.free_years) {
      for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
        now.per_biomass[year * fleets + fleet] = 1 / now.exposed[fleet];
        now.step[fleet] = 0;
      }
    } else if (const double moved = step_rates<kFleets>(problem, schedule, year, fleets, now);
               moved > kLargestNudge) {
      if (moved == HUGE_VAL) break;
      continue;
    }
    finish_fishing(problem, schedule, year, fleets, now);
    return true;
  }
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) rates[fleet] = 0;
  return false;
}

// Sets `wanted` to the slope of each fleet's E. An exact catch makes the rates follow E, by the
// implicit function theorem: the slope of T is (I - T')^-T times that of F, and dT / dE = -F / E.
// `z_slope` and `mean_slope` are those of Z at fixed rates, and d mean_alive / dZ.
template <std::size_t kFleets>
inline void set_exposed_slopes(const Problem& problem, std::size_t year, std::size_t fleets,
                               const double* z_slope, const double* mean_slope, Evaluation& now) {
  const std::size_t width = problem.design.shape.width();
  const std::size_t first = year * fleets;
  double* result = now.wanted.data();
  if (year < now.free_years) {
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      const bool fishes = problem.catches[first + fleet] > 0;
      result[fleet] =
          fishes ? log_catch_slope(problem, now, first + fleet) * now.per_biomass[first + fleet]
                 : 0;
    }
    return;
  }
  const auto share = [&](std::size_t fleet) {
    const double rate = now.rates[first + fleet];
    return rate > 0 ? rate * (rate / problem.catches[first + fleet]) : 0;
  };
  double* inverse = now.pairs.data();
  double* rate_slope = now.step.data();
  pair_sums(now.fleet_biomass[0], now.fleet_selectivity[0], fleets, mean_slope, width, inverse);
  invert_catch_jacobian<kFleets>(fleets, share, inverse);
  row_sums(now.fleet_selectivity[0], fleets, width, z_slope, width, rate_slope);
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    double sum = 0;
    for (std::size_t other = 0; other < fleets; ++other) {
      sum += inverse[other + fleets * fleet] * rate_slope[other];
    }
    result[fleet] = -share(fleet) * sum;
  }
}

// Takes the slope of survival from `scratch`.
template <std::size_t kFleets>
inline void fish_all_year_adjoint(const Problem& problem, const YearSchedule& schedule,
                                  std::size_t year, Evaluation& now, double* gradient) {
  const std::size_t fleets = kFleets > 0 ? kFleets : problem.design.shape.fleets;
  const std::size_t width = problem.design.shape.width();
  const double* numbers = now.numbers[year];
  const double* escape = now.escape[year];
  const double* mean_alive = now.mean_alive[year];
  const double* mean_time = now.mean_time[year];
  const double* log_slope = now.log_survival_slope[year];
  double* z_slope = now.scratch[0];
  double* mean_slope = now.scratch[1];
  gather_fleets(problem, schedule, year, fleets, now);
  for (std::size_t cell = 0; cell < width; cell += kLanes) {
    store(z_slope + cell, -load(z_slope + cell) * load(escape + cell) - load(log_slope + cell));
    store(mean_slope + cell, -load(mean_time + cell) * load(mean_alive + cell));
  }
  set_exposed_slopes<kFleets>(problem, year, fleets, z_slope, mean_slope, now);
  const double* exposed_slope = now.wanted.data();
  const double* biomass = now.fleet_biomass[0];
  for (std::size_t cell = 0; cell < width; cell += kLanes) {
    Vector sum{};
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      sum += exposed_slope[fleet] * load(biomass + fleet * width + cell);
    }
    store(z_slope + cell, load(z_slope + cell) + sum * load(mean_slope + cell));
  }
  double* slope = now.numbers_slope[year];
  double* log_rate_slope = gradient + problem.deviation(year);
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const std::size_t slot = year * fleets + fleet;
    if (problem.catches[slot] == 0) continue;
    const double rate = now.rates[slot];
    const double factor = exposed_slope[fleet];
    const double* selectivity = now.fleet_selectivity[fleet];
    const double* weight = schedule.inputs.weight[fleet];
    double* selectivity_slope = now.selectivity_slope[fleet];
    if (year < now.free_years) {
      *++log_rate_slope =
          log_catch_slope(problem, now, slot) + rate * dot(z_slope, selectivity, width);
    }
    for (std::size_t cell = 0; cell < width; cell += kLanes) {
      const Vector each = factor * load(weight + cell) * load(mean_alive + cell);
      store(slope + cell, load(slope + cell) + each * load(selectivity + cell));
      store(selectivity_slope + cell, load(selectivity_slope + cell) + each * load(numbers + cell) +
                                          rate * load(z_slope + cell));
    }
  }
}

// The versions for each number of fleets, up to five.
struct BaranovYear {
  decltype(&fish_all_year<0>) fish;
  decltype(&fish_all_year_adjoint<0>) adjoint;
};

template <std::size_t... kFleets>
inline BaranovYear baranov_year(std::size_t fleets, std::index_sequence<kFleets...> /*each*/) {
  static constexpr BaranovYear kVersions[] = {
      {fish_all_year<kFleets>, fish_all_year_adjoint<kFleets>}...};
  return kVersions[fleets < sizeof...(kFleets) ? fleets : 0];
}

inline BaranovYear baranov_year(const Design& design) {
  return baranov_year(design.shape.fleets, std::make_index_sequence<6>());
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_BARANOV_LOOPS_H
