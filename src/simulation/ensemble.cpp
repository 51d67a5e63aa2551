#include "simulation/ensemble.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include "equilibrium/unfished.h"

namespace halibut {
namespace {

void vary_period(const Draw& draw, const Model& model, Period& period) {
  for (AreaSchedule& area : period.schedule.distinct) {
    if (draw.natural_mortality_scale != 1 || draw.female_mortality_scale != 1) {
      area.natural_mortality.scale(draw.natural_mortality_scale);
      for (std::size_t age = 0; age < model.shape.ages; ++age) {
        area.natural_mortality[0][age] *= draw.female_mortality_scale;
      }
    }
    area.follow_mortality(model.shape);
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

std::shared_ptr<const StartingState> Endings::find(std::size_t member) const {
  const std::lock_guard<std::mutex> lock(mutex_);
  const auto found = states_.find(member);
  return found == states_.end() ? nullptr : found->second;
}

void Endings::keep(std::size_t member, const StartingState& state) {
  const std::lock_guard<std::mutex> lock(mutex_);
  if (states_.size() < kMostKept) states_.emplace(member, std::make_shared<StartingState>(state));
}

const Model& Members::model(std::size_t member) {
  if (ensemble_.draws.empty()) return ensemble_.stocks[member].model;
  if (built_ == member) return model_;
  built_.reset();
  const Draw& draw = (of_pasts_ ? ensemble_.histories->draws : ensemble_.draws)[member];
  const Stock& stock = ensemble_.stocks[draw.stock];
  copy_for_run(stock.model);
  const bool changes_more =
      draw.weight_scale != 1 || draw.movement_scale != 1 ||
      stock.model.growth.kind == Growth::Kind::kDensityDependent ||
      (ensemble_.histories && ensemble_.histories->selectivity_scale != nullptr);
  alike_ = changes_more ? nullptr : &stock.model;
  vary(draw, stock.model);
  if (ensemble_.histories) {
    vary_selectivity(member);
    vary_years(member, stock.past ? stock.past->calendar.years() : 0, model_.calendar);
  }
  const Rows unfished = settle_unfished(model_);
  if (of_pasts_) {
    relive(member, unfished);
  } else {
    vary_start(member);
  }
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
  if (of_pasts_ || base.growth.kind == Growth::Kind::kDensityDependent ||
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
  for (const std::size_t period : periods_) {
    if (alike_ != &base) {
      model_.periods[period] = base.periods[period];
      continue;
    }
    for (std::size_t area = 0; area < base.periods[period].schedule.distinct.size(); ++area) {
      model_.periods[period].schedule.distinct[area].natural_mortality =
          base.periods[period].schedule[area].natural_mortality;  // vary() follows it
    }
  }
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

void Members::vary_selectivity(std::size_t member) {
  const double* scales = ensemble_.histories->selectivity_scale;
  if (scales == nullptr) return;
  const Shape& shape = model_.shape;
  const Rows scale(scales + member * shape.fleets * shape.sexes * shape.ages, shape.fleets, shape);
  const std::vector<bool>& is_scaled =
      ensemble_.stocks[ensemble_.draws[member].stock].scaled_curves;
  for (const std::size_t period : periods_) {
    std::size_t curve = period * shape.slots();
    for (AreaSchedule& area : model_.periods[period].schedule.distinct) {
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        if (!is_scaled.at(curve++)) continue;
        model_.kernels->multiply(area.selectivity[fleet], scale[fleet], shape.width(),
                                 area.selectivity[fleet]);
      }
      area.derive(shape, model_.growth.length_weight.b, *model_.kernels);
    }
  }
}

// `first` counts the calendar's first year from that of the past. A history's years can reach into
// the run, if the model's past has been cut short. Only recruits that are given are scaled there.
void Members::vary_years(std::size_t member, std::size_t first, Calendar& calendar) const {
  const Histories& histories = *ensemble_.histories;
  const std::size_t slots = model_.shape.slots();
  for (std::size_t year = 0; year < calendar.years() && first + year < histories.years; ++year) {
    const std::size_t position = member * histories.years + first + year;
    if (histories.recruit_scale != nullptr) {
      if (calendar.is_past && std::isnan(calendar.multipliers[year]))
        calendar.multipliers[year] = 1;
      calendar.multipliers[year] *= histories.recruit_scale[position];
      calendar.recruits[year] *= histories.recruit_scale[position];
    }
    if (histories.rate_scale == nullptr || calendar.orders.empty()) continue;
    for (std::size_t slot = 0; slot < slots; ++slot) {
      calendar.orders[year * slots + slot].rate *= histories.rate_scale[position * slots + slot];
    }
  }
}

// Draws share the fish that their model starts with, unless each has a past of its own. Parents are
// counted in the member's weights, as its ssb0 is.
void Members::vary_start(std::size_t member) {
  const Draw& draw = ensemble_.draws[member];
  double heavier = draw.weight_scale;
  if (ensemble_.histories) {
    take_ending(member);
    heavier /= ensemble_.histories->draws[member].weight_scale;
  }
  StartingState& start = model_.start;
  for (PopulationState* state : {&start.stock, &start.twin}) {
    for (double& parents : state->parents) parents *= heavier;
  }
  start.stock.numbers.scale(draw.numbers_scale);
  start.numbers_scale = draw.numbers_scale;
}

void Members::take_ending(std::size_t member) {
  if (const auto ending =
          ensemble_.endings != nullptr ? ensemble_.endings->find(member) : nullptr) {
    model_.start = *ending;
    model_.past = nullptr;
  } else {
    if (!pasts_) pasts_ = std::make_unique<Members>(ensemble_, true);
    const Model& lived = pasts_->model(member);
    model_.start = lived.start;
    model_.past = lived.past;
    model_.was_fished_before = lived.was_fished_before;
  }
  if (ensemble_.stocks[ensemble_.draws[member].stock].has_relative_rates ||
      ensemble_.histories->shares_last_rates) {
    return;
  }
  model_.relative_rates.scaled = model_.start.last_rates;
}

void Members::relive(std::size_t member, const Rows& unfished) {
  const Stock& stock = ensemble_.stocks[ensemble_.draws[member].stock];
  const Histories& histories = *ensemble_.histories;
  const Shape& shape = model_.shape;
  const auto scaled = [&](const PopulationState& state, const double* scales) {
    if (scales == nullptr) return unfished;
    Rows numbers(scales + member * shape.areas * shape.sexes * shape.ages, shape.areas, shape);
    model_.kernels->multiply(numbers[0], state.numbers[0], shape.areas * shape.width(), numbers[0]);
    return numbers;
  };
  model_.start = {};
  model_.start.stock.numbers = scaled(stock.first.stock, histories.initial_scale);
  model_.start.twin.numbers = scaled(stock.first.twin, histories.twin_scale);
  PastInputs past = stock.past.value_or(PastInputs{});
  vary_years(member, 0, past.calendar);
  if (histories.initial_scale == nullptr) {
    enter_first_recruits(model_, stock.past ? past.calendar : model_.calendar);
  }
  if (!stock.past) return;  // the run is a replay of the past
  live_through_past(model_, past, ensemble_.endings == nullptr);
  if (ensemble_.endings != nullptr) ensemble_.endings->keep(member, model_.start);
}

void live_pasts(const Ensemble& ensemble, const std::vector<int>& members,
                const ParallelFor& parallel_for) {
  constexpr std::size_t kTogether = 125;
  std::set<std::pair<std::size_t, std::size_t>> wanted;  // by stock, and then by member
  for (std::size_t place = 0; place < std::min(members.size(), Endings::kMostKept); ++place) {
    const std::size_t member = members[place] - 1;
    if (!ensemble.endings->find(member)) wanted.emplace(ensemble.draws[member].stock, member);
  }
  const std::vector<std::pair<std::size_t, std::size_t>> order(wanted.begin(), wanted.end());
  parallel_for((order.size() + kTogether - 1) / kTogether, [&](std::size_t begin, std::size_t end) {
    Members living(ensemble, true);
    for (std::size_t place = begin * kTogether; place < std::min(end * kTogether, order.size());
         ++place) {
      living.model(order[place].second);
    }
  });
}

}  // namespace halibut
