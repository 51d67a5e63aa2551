#include "equilibrium/relative_fishery.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/roots.h"

namespace halibut {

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
      const std::size_t slot = area * fleets + fleet;
      rates_[fleet] = relative_.fixed[slot] + factor * relative_.scaled[slot];
    }
    mortality_[area].apply(period_.schedule[area], rates_.data(), one_fish_[0]);
    survival_[area] = mortality_[area].survival();
  }
  return gauge_.ratio(survival_);
}

// The factor at which some sex and age meets an F of 100, or loses all its fish.
double RelativeFishery::highest_factor() const {
  constexpr double kHighestF = 100;
  const Shape& shape = model_.shape;
  double highest = std::numeric_limits<double>::infinity();
  for (std::size_t area = 0; area < shape.areas; ++area) {
    const AreaSchedule& schedule = period_.schedule[area];
    const double* available = mortality_[area].available(schedule);
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      double room = model_.timing == Timing::kContinuous ? kHighestF : available[cell];
      double rising = 0;
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        room -= schedule.vulnerability[fleet][cell] * relative_.fixed[area * shape.fleets + fleet];
        rising +=
            schedule.vulnerability[fleet][cell] * relative_.scaled[area * shape.fleets + fleet];
      }
      if (rising > 0) highest = std::min(highest, std::max(0.0, room) / rising);
    }
  }
  return highest;
}

// 1 / SPR is close to linear in the factor, so the search needs few steps.
std::optional<double> RelativeFishery::factor_for(double target) {
  const auto excess = [&](double factor) { return target / std::max(spr(factor), 1e-12) - 1; };
  Probe low{0, excess(0)};
  if (low.value >= 0) return 0;
  const double highest = highest_factor();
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
