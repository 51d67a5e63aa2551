#include "equilibrium/relative_fishery.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/roots.h"

namespace halibut {

double highest_factor(const Model& model, const Schedule& schedule, const RelativeRates& rates) {
  const Shape& shape = model.shape;
  YearMortality mortality(model);
  double highest = std::numeric_limits<double>::infinity();
  for (std::size_t area = 0; area < shape.areas; ++area) {
    const double* available = mortality.available(schedule[area]);
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      double room = model.timing == Timing::kContinuous ? most_intensity(model) : available[cell];
      double rising = 0;
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        const double vulnerability = schedule[area].vulnerability[fleet][cell];
        room -= vulnerability * rates.fixed[area * shape.fleets + fleet];
        rising += vulnerability * rates.scaled[area * shape.fleets + fleet];
      }
      if (room < 0) return 0;
      if (rising > 0) highest = std::min(highest, room / rising);
    }
  }
  return highest;
}

RelativeFishery::RelativeFishery(const Model& model, const Period& period,
                                 const RelativeRates& rates)
    : model_(model),
      period_(period),
      relative_(rates),
      mortality_(model.shape.areas, YearMortality(model)),
      survival_(model.shape.areas),
      gauge_(model),
      one_fish_(1, model.shape, 1),
      rates_(model.shape.fleets) {
  gauge_.set_year(period, period.schedule);
}

double RelativeFishery::spr(double factor) {
  const std::size_t fleets = model_.shape.fleets;
  for (std::size_t area = 0; area < survival_.size(); ++area) {
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      rates_[fleet] = relative_rate(relative_, area * fleets + fleet, factor);
    }
    mortality_[area].apply(period_.schedule[area], rates_.data(), one_fish_[0]);
    survival_[area] = mortality_[area].survival();
  }
  return gauge_.ratio(survival_);
}

// 1 / SPR is close to linear in the factor, so the search needs few steps.
std::optional<double> RelativeFishery::factor_for(double target) {
  const auto excess = [&](double factor) { return target / std::max(spr(factor), 1e-12) - 1; };
  Probe low{0, excess(0)};
  if (low.value >= 0) return 0;
  const double highest = highest_factor(model_, period_.schedule, relative_);
  if (!std::isfinite(highest) || std::isnan(low.value)) return std::nullopt;
  const double first = highest / (model_.timing == Timing::kContinuous ? 512 : 4);
  Probe high{first, excess(first)};
  while (high.value < 0) {
    if (high.at >= highest) return std::nullopt;
    low = high;
    high = {2 * low.at, excess(2 * low.at)};
  }
  return find_root(excess, low, high, 1e-12);
}

}  // namespace halibut
