// A year's catch at one moment (Pope 1972), and its adjoint. See loops.h.
#ifndef HALIBUT_ASSESSMENT_POPE_LOOPS_H
#define HALIBUT_ASSESSMENT_POPE_LOOPS_H

namespace halibut::assessment {
namespace {

// The share of a cell that is caught is U = v up to 0.85, and then bends smoothly toward 0.95.
// The objective gains 100 (v - U)^2.
constexpr double kCapStart = 0.85;
constexpr double kCapRange = 0.1;
constexpr double kCapPenalty = 100;

inline double triple_sum(const double* a, const double* b, const double* c, std::size_t cells) {
  Vector sum{};
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    sum += load(a + cell) * (load(b + cell) * load(c + cell));
  }
  return sum_lanes(sum);
}

// ln survival = ln(1 - U) - M. The padding's escape is 0, and is read as 1.
inline void set_log_survival(const YearSchedule& schedule, std::size_t year, std::size_t width,
                             Evaluation& now) {
  const double* escape = now.escape[year];
  const double* ones = now.ones[0];
  const double* mortality = schedule.inputs.natural_mortality[0];
  double* result = now.log_survival[year];
  for (std::size_t cell = 0; cell < width; cell += kLanes) {
    const Vector positive = load(escape + cell) + (1 - load(ones + cell));
    store(result + cell, kLogTwo * binary_logarithm(positive) - load(mortality + cell));
  }
}

// u = catch / sum(N exp(-M / 2) s weight) for each fleet, and escape = 1 - U(sum of u s).
inline void fish_at_once(const Problem& problem, const YearSchedule& schedule, std::size_t year,
                         Evaluation& now) {
  const std::size_t fleets = problem.design.shape.fleets;
  const std::size_t width = problem.design.shape.width();
  const double* numbers = now.numbers[year];
  double* escape = now.escape[year];
  const double* left = now.ones[0];
  double heaviest = 0;
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const std::size_t slot = year * fleets + fleet;
    const double* selectivity = selectivity_of(problem, now, fleet, schedule);
    const double taken = problem.catches[slot];
    const double per_biomass =
        taken > 0 ? 1 / triple_sum(numbers, selectivity, schedule.catch_weight[fleet], width) : 0;
    const double rate = year < now.free_years ? now.rates[slot] : taken * per_biomass;
    now.per_biomass[slot] = per_biomass;
    now.rates[slot] = rate;
    heaviest += rate * highest_selectivity_of(problem, now, fleet, schedule);
    add_multiple(left, -rate, selectivity, width, escape);
    left = escape;
  }
  now.capped[year] = 0;
  for (std::size_t cell = 0; heaviest > kCapStart && cell < width; ++cell) {
    const double excess = 1 - escape[cell] - kCapStart;
    if (excess <= 0 || now.ones[0][cell] == 0) continue;
    const double allowed = -kCapRange * std::expm1(-excess / kCapRange);
    escape[cell] = 1 - kCapStart - allowed;
    now.parts.harvest_cap += kCapPenalty * (excess - allowed) * (excess - allowed);
    now.capped[year] = 1;
  }
  if (problem.sees_within_year) set_log_survival(schedule, year, width, now);
}

// Turns the slope of the capped escape, in `scratch`, into that of the uncapped 1 - v.
inline void cap_adjoint(const Problem& problem, const YearSchedule& schedule, std::size_t year,
                        Evaluation& now) {
  const Shape& shape = problem.design.shape;
  for (std::size_t cell = 0; cell < shape.width(); ++cell) {
    double excess = -kCapStart;
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      excess += now.rates[year * shape.fleets + fleet] *
                selectivity_of(problem, now, fleet, schedule)[cell];
    }
    if (excess <= 0) continue;
    const double lost = -std::expm1(-excess / kCapRange);  // 1 - dU / dv
    double& slope = now.scratch[0][cell];
    slope = slope * (1 - lost) - 2 * kCapPenalty * (excess - kCapRange * lost) * lost;
  }
}

// Takes the slope of escape from `scratch`.
inline void fish_at_once_adjoint(const Problem& problem, const YearSchedule& schedule,
                                 std::size_t year, Evaluation& now, double* gradient) {
  const std::size_t fleets = problem.design.shape.fleets;
  const std::size_t width = problem.design.shape.width();
  const double* numbers = now.numbers[year];
  double* escape_slope = now.scratch[0];
  if (problem.sees_within_year) {
    const double* log_slope = now.log_survival_slope[year];
    const double* escape = now.escape[year];
    const double* ones = now.ones[0];
    for (std::size_t cell = 0; cell < width; cell += kLanes) {
      const Vector positive = load(escape + cell) + (1 - load(ones + cell));
      store(escape_slope + cell, load(escape_slope + cell) + load(log_slope + cell) / positive);
    }
  }
  if (now.capped[year] != 0) cap_adjoint(problem, schedule, year, now);
  double* slope = now.numbers_slope[year];
  double* log_rate_slope = gradient + problem.deviation(year);
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const std::size_t slot = year * fleets + fleet;
    if (problem.catches[slot] == 0) continue;
    const double rate = now.rates[slot];
    const double* selectivity = selectivity_of(problem, now, fleet, schedule);
    const double* weight = schedule.catch_weight[fleet];
    double* selectivity_slope = now.selectivity_slope[fleet];
    double log_biomass_slope = rate * dot(escape_slope, selectivity, width);
    if (year < now.free_years) {
      *++log_rate_slope = log_catch_slope(problem, now, slot) - log_biomass_slope;
      log_biomass_slope = log_catch_slope(problem, now, slot);
    }
    const double biomass_slope = log_biomass_slope * now.per_biomass[slot];
    for (std::size_t cell = 0; cell < width; cell += kLanes) {
      const Vector each = biomass_slope * load(weight + cell);
      store(slope + cell, load(slope + cell) + each * load(selectivity + cell));
      store(selectivity_slope + cell, load(selectivity_slope + cell) + each * load(numbers + cell) -
                                          rate * load(escape_slope + cell));
    }
  }
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_POPE_LOOPS_H
