#include "equilibrium/cohort.h"

#include <algorithm>
#include <stdexcept>

#include "biology/retention.h"

namespace halibut {
namespace {

void apply_variant(const Variant& variant, std::size_t fleet, const Shape& shape,
                   AreaSchedule& area) {
  if (variant.size_limit) area.gears[fleet].has_size_limit = true;
  if (variant.entry_age) area.gears[fleet].has_size_limit = false;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    for (std::size_t age = 0; age < shape.ages; ++age) {
      const std::size_t cell = shape.cell(sex, age);
      if (variant.size_limit) area.size_limit[fleet][cell] = *variant.size_limit;
      if (variant.length_cv) area.spread[fleet][cell] = length_spread(*variant.length_cv);
      if (variant.release_mortality) {
        area.discard_mortality[fleet][cell] = *variant.release_mortality;
      }
      if (variant.entry_age) {
        const double kept = static_cast<double>(age) >= *variant.entry_age ? 1 : 0;
        area.retention[fleet][cell] = area.retention_by_weight[fleet][cell] = kept;
      }
    }
  }
}

}  // namespace

Cohort::Cohort(const Model& model, std::size_t period)
    : model_(model),
      period_(model.periods.at(period)),
      unscaled_(period_.schedule),
      mortality_(model),
      steady_(model),
      one_fish_(1, model.shape, 1),
      unfished_(steady_.unfished_per_recruit(period_)),
      survival_(model.shape.areas, model.shape),
      exposure_(model.shape.areas, model.shape),
      scratch_(1, model.shape) {}

void Cohort::vary(std::size_t fleet, const Variant& variant) {
  const double exponent = model_.growth.length_weight.b;
  unscaled_ = period_.schedule;
  for (AreaSchedule& area : unscaled_.distinct) {
    apply_variant(variant, fleet, model_.shape, area);
    // Under a size limit, following size also renews the discards, at a fraction of the cost.
    if (area.gears[fleet].has_size_limit) {
      area.follow_size(model_.shape, exponent, *model_.kernels);
    } else {
      area.derive(model_.shape, exponent, *model_.kernels);
    }
  }
  weight_multiplier_ = variant.weight_multiplier;
  scale_sizes();
}

void Cohort::scale_sizes() {
  if (weight_multiplier_ == 1) return;
  scaled_ = unscaled_;
  scale_size(unscaled_, weight_multiplier_, model_.shape, model_.growth, *model_.kernels, scaled_);
}

void Cohort::grow_among(double adults) {
  const Shape& shape = model_.shape;
  Rows crowd(shape.areas, shape);
  crowd[0][shape.cell(0, shape.ages - 1)] = adults;  // the oldest age always counts as adult
  CohortWeights weights(shape, model_.growth, *model_.kernels, true);
  weights.settle(crowd);
  weights.apply(unscaled_);
  scale_sizes();
}

double Cohort::intensity(const double* rates) {
  const Shape& shape = model_.shape;
  double* taken = scratch_[0];
  double heaviest = 0;
  for (std::size_t area = 0; area < shape.areas; ++area) {
    std::fill_n(taken, shape.width(), 0.0);
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      const double rate = rates[area * shape.fleets + fleet];
      if (rate == 0) continue;
      model_.kernels->add_multiple(taken, rate, schedule()[area].vulnerability[fleet],
                                   shape.width(), taken);
    }
    const double* available = mortality_.available(schedule()[area]);
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      if (unfished_[area][cell] > 0) heaviest = std::max(heaviest, taken[cell] / available[cell]);
    }
  }
  return heaviest;
}

void Cohort::fish(const double* rates) {
  const Shape& shape = model_.shape;
  for (std::size_t area = 0; area < shape.areas; ++area) {
    mortality_.apply(schedule()[area], rates + area * shape.fleets, one_fish_[0]);
    std::copy_n(mortality_.survival(), shape.width(), survival_[area]);
    if (continuous()) std::copy_n(mortality_.exposure(), shape.width(), exposure_[area]);
  }
  numbers_ = &steady_.per_recruit(survival_, period_);
  if (!continuous()) return;
  model_.kernels->multiply(exposure_[0], numbers()[0], shape.areas * shape.width(), exposure_[0]);
}

double Cohort::total(Rows AreaSchedule::*weights, std::size_t fleet, const Rows& numbers) const {
  double sum = 0;
  for (std::size_t area = 0; area < model_.shape.areas; ++area) {
    sum += model_.kernels->dot((schedule()[area].*weights)[fleet], numbers[area],
                               model_.shape.width());
  }
  return sum;
}

double Cohort::dead_weight(std::size_t fleet) const {
  return total(&AreaSchedule::dead_weight, fleet, exposure());
}

double Cohort::caught(Rows AreaSchedule::*weights, std::size_t fleet, const double* rates) const {
  const Shape& shape = model_.shape;
  double sum = 0;
  for (std::size_t area = 0; area < shape.areas; ++area) {
    sum += rates[area * shape.fleets + fleet] *
           model_.kernels->dot((schedule()[area].*weights)[fleet], exposure()[area], shape.width());
  }
  return sum;
}

double Cohort::dead_catch(std::size_t fleet, const double* rates) const {
  return caught(&AreaSchedule::dead_weight, fleet, rates);
}

double Cohort::landed_catch(std::size_t fleet, const double* rates) const {
  return caught(&AreaSchedule::landed_weight, fleet, rates);
}

double Cohort::exploitable_biomass(std::size_t fleet) const {
  return total(&AreaSchedule::exploitable_weight, fleet, numbers());
}

double Cohort::spawning_biomass() const {
  double sum = 0;
  for (std::size_t area = 0; area < model_.shape.areas; ++area) {
    sum += halibut::spawning_biomass(
        model_, schedule()[area], spawners(model_, numbers()[area], survival_[area], scratch_[0]));
  }
  return sum;
}

double Cohort::adults() const {
  double sum = 0;
  for (std::size_t area = 0; area < model_.shape.areas; ++area) {
    sum +=
        model_.kernels->dot(model_.growth.density.adult[0], numbers()[area], model_.shape.width());
  }
  return sum;
}

RestingStock resting_stock(const Model& model, const double* rates, bool per_recruit) {
  const Shape& shape = model.shape;
  const Rows one_fish(1, shape, 1);
  Cohort cohort(model, model.unfished_period);
  YearMortality mortality(model);
  for (std::size_t area = 0; area < shape.areas && model.timing != Timing::kContinuous; ++area) {
    mortality.apply(cohort.schedule()[area], rates + area * shape.fleets, one_fish[0]);
    if (mortality.took_more_than(1, cohort.schedule()[area])) {
      throw std::invalid_argument(
          "These harvest rates take more fish of some age than there are. Lower `f`.");
    }
  }
  cohort.fish(rates);
  RestingStock stock{cohort.numbers(), Rows(shape.areas, shape, 1)};
  for (std::size_t area = 0; area < shape.areas; ++area) {
    spawners(model, one_fish[0], cohort.survival()[area], stock.left_to_spawn[area]);
  }
  if (per_recruit) return stock;
  stock.numbers.scale(model.recruitment.curve.equilibrium_recruits(cohort.spawning_biomass()));
  return stock;
}

}  // namespace halibut
