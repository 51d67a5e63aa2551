#include "assessment/belief.h"

#include <algorithm>

namespace halibut::assessment {

// All catch is dead catch, so the fleets keep every fish.
Belief::Belief(const Design& design, const Model& known) : design_(design) {
  const Shape& shape = design.shape;
  model_.shape = shape;
  model_.largest_rate = known.largest_rate;
  model_.plus_group = design.plus_group;
  model_.spawning_time = design.spawning_time;
  model_.recruitment = known.recruitment;
  model_.kernels = known.kernels;
  model_.benchmark_period = kBenchmark;

  Period period;
  AreaSchedule& area = period.schedule.distinct.emplace_back();
  area.natural_mortality = area.maturity = area.weight = area.length = area.fecundity =
      Rows(1, shape);
  area.has_fecundity = true;
  area.gears.resize(shape.fleets);
  area.selectivity = area.fleet_weight = area.size_limit = area.spread = Rows(shape.fleets, shape);
  area.retention = area.retention_by_weight = area.discard_mortality = Rows(shape.fleets, shape, 1);
  area.derive(shape, 0, *model_.kernels);
  period.movement.follow_rates(shape);
  period.recruit_share = {1};
  model_.periods.assign(2, period);
}

// An estimated curve is given the height of the known one, so that a relative rate means the same
// for both.
void Belief::set_period(Role role, const YearSchedule& schedule, const Status& status) {
  const Shape& shape = design_.shape;
  const std::size_t width = shape.width();
  const YearInputs& inputs = schedule.inputs;
  model_.timing = status.timing;
  AreaSchedule& area = model_.periods[role].schedule.distinct[0];
  if (!std::equal(inputs.natural_mortality[0], inputs.natural_mortality[1],
                  area.natural_mortality[0])) {
    area.natural_mortality = inputs.natural_mortality;
    area.follow_mortality(shape);
  }
  area.fecundity = inputs.spawning_weight;
  std::copy_n(inputs.weight[shape.fleets], width, area.weight[0]);
  std::copy_n(inputs.weight[0], shape.fleets * width, area.fleet_weight[0]);
  const auto highest = [width](const double* row) { return *std::max_element(row, row + width); };
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    const bool is_estimated = status.is_estimated[fleet] != 0;
    const double* known = is_estimated ? inputs.selectivity[fleet] : schedule.selectivity[fleet];
    const double* curve = is_estimated ? status.selectivity[fleet] : known;
    const double peak = highest(curve);
    const double height = highest(known) > 0 ? highest(known) : peak;
    for (std::size_t cell = 0; cell < width; ++cell) {
      const double alive = status.timing == Timing::kMid ? area.half_year_survival[0][cell] : 1;
      area.selectivity[fleet][cell] = peak > 0 ? curve[cell] * alive * (height / peak) : 0;
    }
    area.highest_vulnerability[fleet] = height;
  }
  area.follow_size(shape, 0, *model_.kernels);
}

void Belief::set_relative_rates(const Model& managed, const std::vector<AreaView>& truth) {
  const Shape& shape = managed.shape;
  const RelativeRates& given = managed.relative_rates;
  RelativeRates& rates = model_.relative_rates;
  if (shape.areas == 1 || given.empty()) {
    rates = given;
    return;
  }
  rates.pool(given, shape, [&](std::size_t area, std::size_t fleet) {
    return managed.kernels->dot(truth[area].schedule->dead_weight[fleet], truth[area].numbers,
                                shape.width());
  });
}

BelievedStock Belief::stock(const Status& status) const {
  const Period& period = model_.periods[kThisYear];
  return {&model_, &period, &period.schedule, &status.numbers, 1, true};
}

}  // namespace halibut::assessment
