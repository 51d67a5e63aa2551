// The stock through the years, for any number of lanes. See loops.h.
#ifndef HALIBUT_ASSESSMENT_STOCK_LOOPS_H
#define HALIBUT_ASSESSMENT_STOCK_LOOPS_H

namespace halibut::assessment {
namespace {

// The share that escapes the fishing before the first year: 1 - u0 s, or Baranov's (1 - u0)^s.
inline double initial_escape(const Design& design, double rate, double selectivity) {
  return design.is_baranov() && rate > 0 ? std::pow(1 - rate, selectivity) : 1 - rate * selectivity;
}

// The first year's numbers above the first age: survivorship at exp(-M) times that escape, times
// each age's deviation. False if no fish of some age would escape.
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
      const double escape = initial_escape(design, now.initial_rate, selectivity[first + age]);
      if (!(escape > 0)) return false;
      numbers[age] = deviates && age > 0 ? alive * multipliers[age - 1] : alive;
      survival = schedule.survival[0][first + age] * escape;
      alive *= survival;
    }
    if (design.plus_group) numbers[shape.ages - 1] /= 1 - survival;
  }
  return true;
}

// R = R0 curve(S / (R0 phi)) exp(deviation - adjustment); the first year is off the curve.
inline void recruit(const Problem& problem, std::size_t year, double per_unfished,
                    Evaluation& now) {
  const Design& design = problem.design;
  const double depletion = now.spawning_biomass[design.parent_year(year)] * per_unfished;
  const CurvePoint curve =
      year > 0 ? curve_at(design.curve, depletion, design.has_free_rates()) : CurvePoint{1, 0};
  const double recruits = now.r0 * now.multipliers[problem.deviation(year)] * curve.recruits;
  now.recruits[year] = recruits;
  now.elasticity[year] = curve.elasticity;
  for (std::size_t sex = 0; sex < design.shape.sexes; ++sex) {
    now.numbers[year][design.shape.cell(sex, 0)] = recruits * design.sex_share(sex);
  }
}

// The share alive at `time` of the year is survival^time.
inline void survival_until(const double* log_survival, double time, std::size_t cells,
                           double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, power_of_two(load(log_survival + cell) * (time / kLogTwo)));
  }
}

// What survival is, besides `escape`.
inline const double* other_survival(const Design& design, const YearSchedule& schedule,
                                    const Evaluation& now) {
  return design.is_baranov() ? now.ones[0] : schedule.survival[0];
}

inline void grow_older(const Design& design, const YearSchedule& schedule, std::size_t year,
                       Evaluation& now) {
  const Shape shape = design.shape;
  const double* numbers = now.numbers[year];
  const double* escape = now.escape[year];
  const double* survival = other_survival(design, schedule, now);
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

inline bool project_stock(const Problem& problem, const double* point, Evaluation& now) {
  const Design& design = problem.design;
  const BaranovYear baranov = baranov_year(design);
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
    if (year < now.free_years) read_rates(problem, point, year, now);
    if (!design.is_baranov()) {
      fish_at_once(problem, schedule, year, now);
    } else if (!baranov.fish(problem, schedule, year, now)) {
      return false;
    }
    if (time > 0) {
      survival_until(now.log_survival[year], time, females, now.spawning_survival[year]);
      now.spawning_biomass[year] =
          triple_sum(now.numbers[year], now.spawning_survival[year], output, females);
      if (design.lag == 0) recruit(problem, year, per_unfished, now);
    }
    grow_older(design, schedule, year, now);
  }
  return true;
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_STOCK_LOOPS_H
