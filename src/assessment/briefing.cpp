#include "assessment/briefing.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "assessment/estimator.h"
#include "assessment/knowledge.h"

namespace halibut::assessment {
namespace {

bool starts_at_equilibrium(const Model& truth) {
  constexpr double kTolerance = 0.01;
  const Shape& shape = truth.shape;
  const Outcome& first = truth.past->front().outcome;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    double expected = truth.unfished.recruits * truth.recruitment.sex_share[sex];
    for (std::size_t age = 0; age < shape.ages; ++age) {
      double numbers = 0;
      double survivors = 0;
      for (const AreaOutcome& area : first) {
        const std::size_t cell = shape.cell(sex, age);
        numbers += area.numbers[cell];
        survivors += area.numbers[cell] * area.schedule->natural_survival[0][cell];
      }
      const double survival = numbers > 0
                                  ? survivors / numbers
                                  : first[0].schedule->natural_survival[0][shape.cell(sex, age)];
      if (truth.plus_group && age + 1 == shape.ages) expected /= 1 - survival;
      if (age > 0 && !(std::abs(numbers - expected) <= kTolerance * expected)) return false;
      expected *= survival;
    }
  }
  return true;
}

Design right_design(const Design& given, const SamplingPlan& plan, const Model& truth) {
  Design design = given;
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    Source source;
    source.owner = index;
    source.last_age = design.shape.ages - 1;
    source.timing = given.sources[index].timing;
    source.in_numbers = given.sources[index].in_numbers;
    source.catchability_precision = given.sources[index].catchability_precision;
    source.chooses_curve = source.chooses_by_sex = plan.sources[index].draws > 0;
    design.sources[index] = source;
  }
  design = design_for(design, truth);
  if (design.sigma < Design::kLeastSigma) design.sigma = given.sigma;
  design.equation = true_equation(truth);
  design.initial = true_start(truth);
  return design;
}

}  // namespace

Design::Initial true_start(const Model& truth) {
  if (starts_at_equilibrium(truth)) return Design::Initial::kUnfished;
  return truth.was_fished_before ? Design::Initial::kFished : Design::Initial::kDeviations;
}

// The secant method. Where the data fix r0 whatever the mean, a small miss must not drive the mean
// far. So each step minimises miss^2 + (kDoubt mean)^2 along its line.
double true_mean_deviation(const Design& given, const SamplingPlan& plan, const Model& truth) {
  constexpr double kTolerance = 1e-5;  // of each fit
  constexpr double kFirstStep = 0.25;
  constexpr double kDoubt = 0.05;
  constexpr double kFarthest = 3;
  constexpr double kCloseEnough = 0.01;
  constexpr int kMostSteps = 6;
  const Design design = right_design(given, plan, truth);
  Knowledge knowledge(design, plan.survey, truth, nullptr);
  Sampler sampler(design, plan);
  Refitter refitter(design, plan, truth.past->size(), *truth.kernels, kTolerance);
  YearSchedule last(design);
  std::vector<AreaView> areas;
  refitter.restart(knowledge.unfished());
  for (std::size_t position = 0; position < truth.past->size(); ++position) {
    const Outcome& outcome = (*truth.past)[position].outcome;
    const auto year =
        static_cast<std::int64_t>(position) - static_cast<std::int64_t>(truth.past->size());
    view_areas(outcome, areas);
    const YearInputs& inputs = knowledge.in_year(year, areas, 1);
    const YearData& data = sampler.draw(outcome, year, *truth.kernels);
    refitter.add_year(inputs, data.catches);
    refitter.add_observations(position, data);
    if (year == -1) last.derive(design, inputs);
  }
  Status status(design.shape);
  const auto miss_at = [&](double mean) {
    refitter.set_mean_deviation(mean);
    if (!refitter.estimate(last, status)) return kNone;
    return std::log(status.unfished / truth.unfished.start_spawning_biomass);
  };

  double best = 0;
  double best_miss = miss_at(best);
  if (!std::isfinite(best_miss)) return 0;
  double mean = std::copysign(kFirstStep, best_miss);
  for (int step = 0; step < kMostSteps; ++step) {
    const double miss = miss_at(mean);
    if (!std::isfinite(miss)) return best;
    const double slope = (miss - best_miss) / (mean - best);
    const double next = std::clamp(
        slope * (slope * mean - miss) / (slope * slope + kDoubt * kDoubt), -kFarthest, kFarthest);
    if (std::hypot(miss, kDoubt * mean) < std::hypot(best_miss, kDoubt * best)) {
      best = mean;
      best_miss = miss;
    }
    if (std::abs(next - best) < kCloseEnough) return next;
    mean = next;
  }
  return best;
}

}  // namespace halibut::assessment
