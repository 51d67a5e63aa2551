// The stock through the years, for any number of lanes. See loops.h.
#ifndef HALIBUT_ASSESSMENT_STOCK_LOOPS_H
#define HALIBUT_ASSESSMENT_STOCK_LOOPS_H

namespace halibut::assessment {
namespace {

// The share of a cell that is caught is U = v up to 0.85, and then bends smoothly toward 0.95.
// The objective gains 100 (v - U)^2.
constexpr double kCapStart = 0.85;
constexpr double kCapRange = 0.1;
constexpr double kCapPenalty = 100;

// The first year's numbers above the first age: survivorship at exp(-M) (1 - u0 s), times each
// age's deviation. False if u0 s would take every fish of an age.
inline bool start_stock(const Problem& problem, Evaluation& now) {
  const Design& design = problem.design;
  const Shape& shape = design.shape;
  const YearSchedule& schedule = problem.schedule(0);
  const double* selectivity = selectivity_of(problem, now, design.initial_fleet, schedule);
  const double* multipliers = now.multipliers.data() + problem.parameters.initial_deviations;
  const bool deviates = design.initial != Design::Initial::kUnfished;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    const std::size_t first = shape.cell(sex, 0);
    double* numbers = now.numbers[0] + first;
    double alive = now.r0 * design.sex_share(sex);
    double survival = 0;
    for (std::size_t age = 0; age < shape.ages; ++age) {
      const double escape = 1 - now.initial_rate * selectivity[first + age];
      if (!(escape > 0)) return false;
      numbers[age] = deviates && age > 0 ? alive * multipliers[age - 1] : alive;
      survival = schedule.survival[0][first + age] * escape;
      alive *= survival;
    }
    if (design.plus_group) numbers[shape.ages - 1] /= 1 - survival;
  }
  return true;
}

// R = R0 curve(S / (R0 phi)) exp(deviation - sigma^2 / 2); the first year is off the curve.
inline void recruit(const Problem& problem, std::size_t year, double per_unfished,
                    Evaluation& now) {
  const Design& design = problem.design;
  const double depletion = now.spawning_biomass[design.parent_year(year)] * per_unfished;
  double recruits = now.r0 * now.multipliers[problem.parameters.deviations + year];
  if (year > 0) recruits *= design.curve.recruits(depletion);
  now.recruits[year] = recruits;
  now.elasticity[year] = year > 0 ? curve_elasticity(design.curve, depletion) : 0;
  for (std::size_t sex = 0; sex < design.shape.sexes; ++sex) {
    now.numbers[year][design.shape.cell(sex, 0)] = recruits * design.sex_share(sex);
  }
}

inline double triple_sum(const double* a, const double* b, const double* c, std::size_t cells) {
  Vector sum{};
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    sum += load(a + cell) * (load(b + cell) * load(c + cell));
  }
  return sum_lanes(sum);
}

// u = catch / sum(N exp(-M / 2) s weight) for each fleet, and escape = 1 - U(sum of u s).
inline void harvest(const Problem& problem, const YearSchedule& schedule, std::size_t year,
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
    const double rate = taken * per_biomass;
    now.per_biomass[slot] = per_biomass;
    now.rates[slot] = rate;
    heaviest +=
        rate * (problem.design.sources[fleet].estimated() ? now.highest_selectivity[fleet]
                                                          : schedule.highest_selectivity[fleet]);
    add_multiple(left, -rate, selectivity, width, escape);
    left = escape;
  }
  now.capped[year] = 0;
  if (heaviest <= kCapStart) return;
  for (std::size_t cell = 0; cell < width; ++cell) {
    const double excess = 1 - escape[cell] - kCapStart;
    if (excess <= 0 || now.ones[0][cell] == 0) continue;
    const double allowed = -kCapRange * std::expm1(-excess / kCapRange);
    escape[cell] = 1 - kCapStart - allowed;
    now.parts.harvest_cap += kCapPenalty * (excess - allowed) * (excess - allowed);
    now.capped[year] = 1;
  }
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

// The share alive at `time` of the year is survival^time.
inline void survival_until(const double* log_survival, double time, std::size_t cells,
                           double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, power_of_two(load(log_survival + cell) * (time / kLogTwo)));
  }
}

inline void grow_older(const Design& design, const YearSchedule& schedule, std::size_t year,
                       Evaluation& now) {
  const Shape shape = design.shape;
  const double* numbers = now.numbers[year];
  const double* escape = now.escape[year];
  const double* survival = schedule.survival[0];
  double* next = now.numbers[year + 1];
  for (std::size_t cell = 0; cell < shape.width(); cell += kLanes) {
    store(next + cell + 1, load(numbers + cell) * load(survival + cell) * load(escape + cell));
  }
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    const std::size_t last = shape.cell(sex, shape.ages - 1);
    if (design.plus_group) next[last] += next[last + 1];
    next[last + 1] = 0;
  }
  next[0] = 0;
}

inline void project_stock(const Problem& problem, Evaluation& now) {
  const Design& design = problem.design;
  const std::size_t females = design.shape.sex_width();
  const double per_unfished = 1 / (now.r0 * problem.spawning_per_recruit);
  const double time = design.spawning_time;
  for (std::size_t year = 0; year < problem.years(); ++year) {
    const YearSchedule& schedule = problem.schedule(year);
    const double* output = schedule.inputs.spawning_weight[0];
    if (design.lag > 0) recruit(problem, year, per_unfished, now);
    if (time == 0) {
      now.spawning_biomass[year] = dot(now.numbers[year], output, females);
      if (design.lag == 0) recruit(problem, year, per_unfished, now);
    }
    harvest(problem, schedule, year, now);
    if (now.within_year) set_log_survival(schedule, year, design.shape.width(), now);
    if (time > 0) {
      survival_until(now.log_survival[year], time, females, now.spawning_survival[year]);
      now.spawning_biomass[year] =
          triple_sum(now.numbers[year], now.spawning_survival[year], output, females);
      if (design.lag == 0) recruit(problem, year, per_unfished, now);
    }
    grow_older(design, schedule, year, now);
  }
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_STOCK_LOOPS_H
