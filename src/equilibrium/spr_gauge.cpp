#include "equilibrium/spr_gauge.h"

namespace halibut {

SprGauge::SprGauge(const Model& model)
    : model_(&model),
      steady_(model),
      ones_(1, model.shape, 1),
      output_(model.shape.areas, model.shape),
      value_(model.shape.areas, model.shape),
      older_(model.shape.areas),
      moved_(Transfers::padded(model.shape.areas)) {}

void SprGauge::bind(const Model& model) {
  model_ = &model;
  steady_.bind(model);
  period_ = nullptr;
}

void SprGauge::set_year(const Period& period, const Schedule& schedule) {
  const bool is_new = &period != period_;
  if (is_new) unfished_numbers_ = steady_.unfished_per_recruit(period);
  if (is_new || &schedule != &period.schedule || &schedule != schedule_) {
    unfished_ = unfished_spawning_biomass(*model_, schedule, unfished_numbers_, output_[0]);
  }
  period_ = &period;
  schedule_ = &schedule;
}

double SprGauge::ratio(const SurvivalByArea& survival) {
  numbers_ = &steady_.females_per_recruit(survival, *period_);
  double fished = 0;
  for (std::size_t area = 0; area < survival.size(); ++area) {
    fished += spawning_biomass(*model_, (*schedule_)[area],
                               spawners(*model_, (*numbers_)[area], survival[area], output_[0]));
  }
  return fished / unfished_;
}

// A fish's value is V[age] = w s^t + s P'[age + 1] V[age + 1], where w is its spawning output, s
// its survival, t the spawning time and P moves fish. So dS / d log(s) = n (V - (1 - t) w s^t).
const Rows& SprGauge::sensitivity(const SurvivalByArea& survival) {
  const Kernels& kernels = *model_->kernels;
  const std::size_t females = model_->shape.sex_width();
  for (std::size_t area = 0; area < survival.size(); ++area) {
    const double* left = spawners(*model_, ones_[0], survival[area], output_[area]);
    kernels.multiply(left, (*schedule_)[area].spawning_weight[0], females, output_[area]);
  }
  value_plus_group(survival);
  value_younger_ages(survival);
  for (std::size_t area = 0; area < survival.size(); ++area) {
    kernels.add_multiple(value_[area], model_->spawning_time - 1, output_[area], females,
                         value_[area]);
    kernels.multiply(value_[area], (*numbers_)[area], females, value_[area]);
  }
  return value_;
}

void SprGauge::value_plus_group(const SurvivalByArea& survival) {
  const std::size_t areas = survival.size();
  const std::size_t last = model_->shape.ages - 1;
  for (std::size_t area = 0; area < areas; ++area) {
    double value = output_[area][last];
    if (model_->plus_group && period_->movement.routes.empty()) {
      value /= 1 - survival[area][last];
    } else if (model_->plus_group) {
      value = 0;
      for (std::size_t other = 0; other < areas; ++other) {
        value += steady_.plus_group_inverse()[other + areas * area] * output_[other][last];
      }
    }
    value_[area][last] = value;
  }
}

void SprGauge::value_younger_ages(const SurvivalByArea& survival) {
  const Movement& movement = period_->movement;
  const std::size_t last = model_->shape.ages - 1;
  if (survival.size() == 2) {  // in registers
    double here = value_[0][last];
    double there = value_[1][last];
    for (std::size_t age = last; age-- > 0;) {
      const double kept_here = survival[0][age] * movement.staying[0][age + 1];
      const double kept_there = survival[1][age] * movement.staying[1][age + 1];
      const double next_here =
          output_[0][age] + kept_here * here + (survival[0][age] - kept_here) * there;
      there = output_[1][age] + kept_there * there + (survival[1][age] - kept_there) * here;
      value_[0][age] = here = next_here;
      value_[1][age] = there;
    }
    return;
  }
  const std::size_t areas = survival.size();
  double* const older = older_.data();
  for (std::size_t area = 0; area < areas; ++area) older[area] = value_[area][last];
  const double* const moved = movement.routes.empty() ? older : moved_.data();
  for (std::size_t age = last; age-- > 0;) {
    if (!movement.routes.empty()) {
      model_->kernels->combine(movement.transfers->by_destination(age + 1), older, areas,
                               moved_.size(), moved_.data());
    }
    for (std::size_t area = 0; area < areas; ++area) {
      value_[area][age] = older[area] = output_[area][age] + survival[area][age] * moved[area];
    }
  }
}

}  // namespace halibut
