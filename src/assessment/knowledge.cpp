#include "assessment/knowledge.h"

#include <algorithm>

#include "equilibrium/steady_state.h"

namespace halibut::assessment {

Design design_for(Design design, const Model& model) {
  const Recruitment& recruitment = model.recruitment;
  design.plus_group = model.plus_group;
  design.catch_time = model.timing == Timing::kStart ? 0 : 0.5;
  design.spawning_time = model.spawning_time;
  design.female_share = recruitment.sex_share[0];
  design.lag = recruitment.lag;
  design.curve = {recruitment.curve.kind, 1, recruitment.curve.steepness, 1};
  design.sigma = recruitment.variation.sigma;
  if (design.recruits_after_fishing()) {
    for (std::size_t fleet = 0; fleet < design.shape.fleets; ++fleet) {
      design.sources[fleet].first_age = std::max<std::size_t>(design.sources[fleet].first_age, 1);
    }
  }
  return design;
}

Knowledge::Knowledge(const Design& design, const Survey& survey, const Model& truth,
                     const OwnModel* own)
    : survey_(survey),
      own_(own),
      model_(own != nullptr ? own->model : truth),
      pooled_(model_.shape),
      inputs_(design),
      areas_(model_.shape.areas) {
  if (areas_.size() == 1) return;
  SteadyState steady(model_);
  unfished_per_recruit_ = steady.unfished_per_recruit(model_.periods[model_.unfished_period]);
}

// Assessors whose model has a weight scenario weigh the fish each year, and so follow the true
// sizes.
const YearInputs& Knowledge::in_year(std::int64_t year, const std::vector<AreaView>& truth,
                                     double size) {
  if (own_ == nullptr) return from(truth);
  const std::vector<double>& starts = own_->period_starts;
  const auto later = std::upper_bound(starts.begin(), starts.end(), static_cast<double>(year));
  const Schedule& schedule = model_.periods.at(later - starts.begin() - 1).schedule;
  if (size == 1 || model_.growth.kind != Growth::Kind::kScaled) return under(schedule, truth);
  resized_ = schedule;
  scale_size(schedule, size, model_.shape, model_.growth, *model_.kernels, resized_);
  return under(resized_, truth);
}

const YearInputs& Knowledge::in_period(std::size_t period, const std::vector<AreaView>& truth) {
  return under(model_.periods[period].schedule, truth);
}

const YearInputs& Knowledge::unfished() {
  const Schedule& schedule = model_.periods[model_.unfished_period].schedule;
  for (std::size_t area = 0; area < areas_.size(); ++area) {
    areas_[area] = {&schedule[area], areas_.size() > 1 ? unfished_per_recruit_[area] : nullptr};
  }
  return from(areas_);
}

const YearInputs& Knowledge::under(const Schedule& schedule, const std::vector<AreaView>& truth) {
  for (std::size_t area = 0; area < areas_.size(); ++area) {
    areas_[area] = {&schedule[area], truth[area].numbers, truth[area].rates};
  }
  return from(areas_);
}

// A model with mid-year timing applies its rates to the fish at the start of the year, and the
// assessment to those alive at mid-year.
const YearInputs& Knowledge::from(const std::vector<AreaView>& areas) {
  const std::size_t fleets = model_.shape.fleets;
  const std::size_t width = model_.shape.width();
  pooled_.pool(areas, *model_.kernels);
  inputs_.natural_mortality = pooled_.natural_mortality;
  inputs_.spawning_weight = pooled_.spawning_weight;
  if (model_.recruitment.lag == 0) inputs_.spawning_weight[0][0] = 0;
  std::copy_n(pooled_.dead_weight[0], fleets * width, inputs_.weight[0]);
  std::copy_n(pooled_.vulnerability[0], fleets * width, inputs_.selectivity[0]);
  std::copy_n(pooled_.weight[0], width, inputs_.weight[fleets]);
  std::copy_n(survey_.selectivity ? (*survey_.selectivity)[0] : pooled_.selectivity[survey_.fleet],
              width, inputs_.selectivity[fleets]);
  for (std::size_t fleet = 0; model_.timing == Timing::kMid && fleet < fleets; ++fleet) {
    for (std::size_t cell = 0; cell < width; ++cell) {
      double& selectivity = inputs_.selectivity[fleet][cell];
      if (selectivity > 0) selectivity /= pooled_.half_year_survival[0][cell];
    }
  }
  return inputs_;
}

}  // namespace halibut::assessment
