#include "simulation/ensemble.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>

#include "equilibrium/unfished.h"

namespace halibut {
namespace {

void vary_period(const Draw& draw, const Model& model, Period& period) {
  for (AreaSchedule& area : period.schedule) {
    if (draw.natural_mortality_scale != 1) {
      area.natural_mortality.scale(draw.natural_mortality_scale);
      area.follow_mortality(model.shape);
    }
    if (draw.weight_scale != 1) {
      for (Rows* rows : {&area.weight, &area.fleet_weight, &area.fecundity}) {
        rows->scale(draw.weight_scale);
      }
      area.follow_size(model.shape, model.growth.length_weight.b, *model.kernels);
    }
  }
  if (draw.movement_scale != 1) {
    period.movement.rates.scale(draw.movement_scale);
    period.movement.follow_rates(model.shape);
  }
}

void replace(double& value, double drawn) {
  if (!std::isnan(drawn)) value = drawn;
}

}  // namespace

const Model& Members::model(std::size_t member) {
  if (ensemble_.draws.empty()) return ensemble_.stocks[member].model;
  if (built_ == member) return model_;
  built_.reset();
  const Draw& draw = ensemble_.draws[member];
  const Stock& stock = ensemble_.stocks[draw.stock];
  copy_for_run(stock.model);
  vary(draw, stock.model);
  vary_start(member, settle_unfished(model_));
  if (model_.recruitment.curve.follows_spawners() &&
      !(model_.unfished.spawning_biomass > 0 && std::isfinite(model_.unfished.spawning_biomass))) {
    throw std::invalid_argument("The stock of row " + std::to_string(member + 1) +
                                " of `draws` has no unfished equilibrium. Check its steepness.");
  }
  built_ = member;
  return model_;
}

// A long past has many periods that the run never meets, so those are left out.
void Members::copy_for_run(const Model& base) {
  if (ensemble_.histories || base.growth.kind == Growth::Kind::kDensityDependent ||
      base.calendar.years() == 0) {
    periods_.resize(base.periods.size());
    std::iota(periods_.begin(), periods_.end(), 0);
  } else {
    periods_ = base.calendar.period_of_year;
    periods_.insert(periods_.end(), {base.unfished_period, base.benchmark_period});
    std::sort(periods_.begin(), periods_.end());
    periods_.erase(std::unique(periods_.begin(), periods_.end()), periods_.end());
  }
  static_cast<ModelWithoutPeriods&>(model_) = base;
  if (periods_.size() == base.periods.size() || model_.periods.size() < base.periods.size()) {
    model_.periods.resize(base.periods.size());
  }
  for (const std::size_t period : periods_) model_.periods[period] = base.periods[period];
}

// A given ssb0 keeps its proportion to the value that r0 implies.
void Members::vary(const Draw& draw, const Model& base) {
  for (const std::size_t period : periods_) vary_period(draw, model_, model_.periods[period]);
  Recruitment& recruitment = model_.recruitment;
  replace(recruitment.curve.steepness, draw.steepness);
  replace(recruitment.variation.sigma, draw.sigma);
  replace(recruitment.variation.rho, draw.rho);
  recruitment.curve.r0 *= draw.r0_scale;
  for (double& recruits : model_.calendar.known) recruits *= draw.r0_scale;
  if (recruitment.is_ssb0_given) {
    recruitment.curve.ssb0 *=
        draw.r0_scale * unfished_spawning_per_recruit(model_) / unfished_spawning_per_recruit(base);
  }
}

// Draws share the fish that their model starts with, unless each has a past of its own. Parents are
// counted in the member's weights, as its ssb0 is.
void Members::vary_start(std::size_t member, const Rows& unfished) {
  const Draw& draw = ensemble_.draws[member];
  StartingState& start = model_.start;
  if (ensemble_.histories) {
    relive(member, unfished);
  } else {
    for (PopulationState* state : {&start.stock, &start.twin}) {
      for (double& parents : state->parents) parents *= draw.weight_scale;
    }
  }
  start.stock.numbers.scale(draw.numbers_scale);
  start.numbers_scale = draw.numbers_scale;
}

void Members::relive(std::size_t member, const Rows& unfished) {
  const Stock& stock = ensemble_.stocks[ensemble_.draws[member].stock];
  const Histories& histories = *ensemble_.histories;
  const Shape& shape = model_.shape;
  const std::size_t cells = shape.sexes * shape.ages;
  const Rows scale(histories.selectivity_scale + member * shape.fleets * cells, shape.fleets,
                   shape);
  for (Period& period : model_.periods) {
    for (AreaSchedule& area : period.schedule) {
      model_.kernels->multiply(area.selectivity[0], scale[0], shape.fleets * shape.width(),
                               area.selectivity[0]);
      area.derive(shape, model_.growth.length_weight.b, *model_.kernels);
    }
  }
  StartingState first;
  const auto numbers = [&](const double* all) {
    return Rows(all + member * shape.areas * cells, shape.areas, shape);
  };
  first.stock.numbers = numbers(histories.initial);
  first.twin.numbers = histories.twin != nullptr ? numbers(histories.twin) : unfished;
  model_.start = first;
  const auto set_years = [&](Calendar& calendar) {
    std::copy_n(histories.recruits + member * histories.years, histories.years,
                calendar.recruits.begin());
    if (histories.rate_scale == nullptr) return;
    const std::size_t count = histories.years * shape.slots();
    calendar.rate_scale.assign(histories.rate_scale + member * count,
                               histories.rate_scale + (member + 1) * count);
  };
  if (!stock.past) return set_years(model_.calendar);  // the run is a replay of the past
  PastInputs past = *stock.past;
  set_years(past.calendar);
  live_through_past(model_, past);
}

}  // namespace halibut
