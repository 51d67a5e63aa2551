// The steps of stock_loops.h in reverse, each passing the objective's slopes back to its inputs.
#ifndef HALIBUT_ASSESSMENT_ADJOINT_LOOPS_H
#define HALIBUT_ASSESSMENT_ADJOINT_LOOPS_H

namespace halibut::assessment {
namespace {

// Adds next year's slopes to this year's, and leaves the slope of escape in `scratch`.
inline void grow_older_adjoint(const Design& design, const YearSchedule& schedule, std::size_t year,
                               Evaluation& now) {
  const Shape shape = design.shape;
  double* next = now.numbers_slope[year + 1];
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    const std::size_t last = shape.cell(sex, shape.ages - 1);
    next[last + 1] = design.plus_group ? next[last] : 0;
  }
  const double* numbers = now.numbers[year];
  const double* escape = now.escape[year];
  const double* survival = other_survival(design, schedule, now);
  double* slope = now.numbers_slope[year];
  double* escape_slope = now.scratch[0];
  for (std::size_t cell = 0; cell < shape.width(); cell += kLanes) {
    const Vector passed = load(next + cell + 1) * load(survival + cell);
    store(slope + cell, load(slope + cell) + passed * load(escape + cell));
    store(escape_slope + cell, passed * load(numbers + cell));
  }
}

inline void recruit_adjoint(const Problem& problem, std::size_t year, Evaluation& now,
                            double* gradient) {
  const Design& design = problem.design;
  double log_slope = 0;
  for (std::size_t sex = 0; sex < design.shape.sexes; ++sex) {
    log_slope += now.numbers_slope[year][design.shape.cell(sex, 0)] * design.sex_share(sex);
  }
  log_slope *= now.recruits[year];
  gradient[problem.deviation(year)] += log_slope;
  gradient[Parameters::kLogR0] += log_slope * (1 - now.elasticity[year]);
  now.log_spawning_slope[design.parent_year(year)] += log_slope * now.elasticity[year];
}

inline void spawning_adjoint(const Design& design, const YearSchedule& schedule, std::size_t year,
                             Evaluation& now) {
  if (now.log_spawning_slope[year] == 0) return;
  const double factor = now.log_spawning_slope[year] / now.spawning_biomass[year];
  const std::size_t females = design.shape.sex_width();
  const double time = design.spawning_time;
  const double* output = schedule.inputs.spawning_weight[0];
  double* slope = now.numbers_slope[year];
  if (time == 0) return add_multiple(slope, factor, output, females, slope);
  const double* numbers = now.numbers[year];
  const double* alive = now.spawning_survival[year];
  double* log_slope = now.log_survival_slope[year];
  for (std::size_t cell = 0; cell < females; cell += kLanes) {
    const Vector each = factor * load(output + cell) * load(alive + cell);
    store(slope + cell, load(slope + cell) + each);
    store(log_slope + cell, load(log_slope + cell) + time * each * load(numbers + cell));
  }
}

// Each age's survival scales the numbers of all older ages.
inline void start_stock_adjoint(const Problem& problem, Evaluation& now, double* gradient) {
  const Design& design = problem.design;
  const Shape& shape = design.shape;
  const YearSchedule& schedule = problem.schedule(0);
  const double* selectivity = selectivity_of(problem, now, design.initial_fleet, schedule);
  const double rate = now.initial_rate;
  const double initial_f = -std::log1p(-rate);
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    double older = 0;
    for (std::size_t age = shape.ages; age-- > 0;) {
      const std::size_t cell = shape.cell(sex, age);
      const double log_slope = age > 0 ? now.numbers_slope[0][cell] * now.numbers[0][cell] : 0;
      if (design.initial == Design::Initial::kFished) {
        const double escape = initial_escape(design, rate, selectivity[cell]);
        const double survival = schedule.survival[0][cell] * escape;
        const bool pooled = design.plus_group && age + 1 == shape.ages;
        const double log_escape_slope = pooled ? log_slope * survival / (1 - survival) : older;
        const double by_logit = design.is_baranov() ? rate : rate * (1 - rate) / escape;
        const double by_selectivity = design.is_baranov() ? initial_f : rate / escape;
        gradient[Parameters::kInitialRate] -= log_escape_slope * selectivity[cell] * by_logit;
        now.selectivity_slope[design.initial_fleet][cell] -= log_escape_slope * by_selectivity;
      }
      if (design.initial != Design::Initial::kUnfished && age > 0) {
        gradient[problem.parameters.initial_deviations + age - 1] += log_slope;
      }
      older += log_slope;
    }
    gradient[Parameters::kLogR0] += older;
  }
}

inline void project_stock_adjoint(const Problem& problem, Evaluation& now, double* gradient) {
  const Design& design = problem.design;
  const bool late = design.recruits_after_fishing();
  const BaranovYear baranov = baranov_year(design);
  for (std::size_t year = problem.years(); year-- > 0;) {
    const YearSchedule& schedule = problem.schedule(year);
    grow_older_adjoint(design, schedule, year, now);
    if (late) recruit_adjoint(problem, year, now, gradient);
    if (design.lag > 0 || late) spawning_adjoint(design, schedule, year, now);
    if (design.is_baranov()) {
      baranov.adjoint(problem, schedule, year, now, gradient);
    } else {
      fish_at_once_adjoint(problem, schedule, year, now, gradient);
    }
    if (!late) recruit_adjoint(problem, year, now, gradient);
    if (design.lag == 0 && !late) spawning_adjoint(design, schedule, year, now);
  }
  start_stock_adjoint(problem, now, gradient);
}

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_ADJOINT_LOOPS_H
