#include "assessment/status.h"

#include <algorithm>
#include <utility>

namespace halibut::assessment {
namespace {

void enter_recruits(const Problem& problem, double r0, double spawners, double multiplier,
                    double* numbers) {
  const Design& design = problem.design;
  const double recruits =
      r0 * multiplier * design.curve.recruits(spawners / (r0 * problem.spawning_per_recruit));
  for (std::size_t sex = 0; sex < design.shape.sexes; ++sex) {
    numbers[design.shape.cell(sex, 0)] = recruits * design.sex_share(sex);
  }
}

}  // namespace

void start_twin(const Objective& objective, double* numbers) {
  const Problem& problem = objective.problem();
  const Design& design = problem.design;
  const Shape& shape = design.shape;
  const Evaluation& fit = objective.last();
  const double* survival = problem.schedule(0).survival[0];
  const double* multipliers = fit.multipliers.data() + problem.parameters.initial_deviations;
  const bool deviates = design.initial != Design::Initial::kUnfished;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    const std::size_t first = shape.cell(sex, 0);
    const std::size_t last = shape.cell(sex, shape.ages - 1);
    double alive = fit.r0 * design.sex_share(sex);
    numbers[first] = fit.numbers[0][first];
    for (std::size_t cell = first + 1; cell <= last; ++cell) {
      alive *= survival[cell - 1];
      numbers[cell] = deviates ? alive * multipliers[cell - first - 1] : alive;
    }
    if (design.plus_group) numbers[last] /= 1 - survival[last];
  }
}

void StatusReader::read(const Objective& objective, const YearSchedule& next, Status& status) {
  const Problem& problem = objective.problem();
  const Design& design = problem.design;
  const Shape& shape = design.shape;
  const Evaluation& fit = objective.last();
  const std::size_t year = problem.years();
  double* numbers = status.numbers[0];
  std::copy_n(fit.numbers[year], shape.width(), numbers);
  const double spawners =
      design.lag > 0
          ? fit.spawning_biomass[design.parent_year(year)]
          : objective.kernels().dot(numbers, next.unfished_spawning_weight[0], shape.sex_width());
  enter_recruits(problem, fit.r0, spawners, 1, numbers);
  status.timing = timing_of(design);
  status.unfished = fit.r0 * problem.start_spawning_per_recruit;
  status.dynamic_unfished = follow_twin(objective, next);
  std::copy_n(fit.selectivity[0], shape.fleets * shape.width(), status.selectivity[0]);
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    status.is_estimated[fleet] = static_cast<char>(design.sources[fleet].estimated());
  }
}

// As in the operating model, the twin is never fished, and has the stock's recruitment deviations.
double StatusReader::follow_twin(const Objective& objective, const YearSchedule& next) {
  const Problem& problem = objective.problem();
  const Design& design = problem.design;
  const Kernels& kernels = objective.kernels();
  const Evaluation& fit = objective.last();
  const std::size_t females = design.shape.sex_width();
  const std::size_t ages = design.shape.ages;
  double* numbers = twin_[0];
  double* older = twin_[1];
  start_twin(objective, numbers);
  for (std::size_t year = 0;; ++year) {
    const bool is_next = year == problem.years();
    const YearSchedule& schedule = is_next ? next : problem.schedule(year);
    const double multiplier = is_next ? 1 : fit.multipliers[problem.deviation(year)];
    const auto recruit = [&] {
      if (year == 0) return;
      enter_recruits(problem, fit.r0, twin_spawners_[design.parent_year(year)], multiplier,
                     numbers);
    };
    if (design.lag > 0) recruit();
    twin_spawners_[year] = kernels.dot(numbers, schedule.unfished_spawning_weight[0], females);
    if (design.lag == 0) recruit();
    if (is_next) return kernels.dot(numbers, schedule.inputs.spawning_weight[0], females);

    const double oldest =
        design.plus_group ? numbers[ages - 1] * schedule.survival[0][ages - 1] : 0;
    for (std::size_t age = 1; age < ages; ++age)
      older[age] = numbers[age - 1] * schedule.survival[0][age - 1];
    older[0] = 0;
    older[ages - 1] += oldest;
    std::swap(numbers, older);
  }
}

}  // namespace halibut::assessment
