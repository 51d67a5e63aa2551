#include "simulation/summary.h"

#include <algorithm>
#include <cmath>

#include "support/orders.h"

namespace halibut {

void Summary::Catches::add(double value, bool is_first) {
  if (is_first) {
    *this = {value, value, value, 0};
    return;
  }
  sum += value;
  change += std::abs(value - last);
  last = value;
}

// A catch that stops for good after the first year has fallen by all of itself.
double Summary::Catches::variation(double years) const {
  if (years < 2) return kNone;
  if (change == 0) return 0;
  return sum > first ? change / (sum - first) : 1;
}

// The slack keeps a stock that starts exactly on a level from counting as below it.
void Summary::Status::add(double ratio, bool is_first) {
  if (is_first) *this = {0, ratio, 0, 0};
  if (!std::isfinite(ratio)) *this = {kNone, kNone, kNone, kNone};  // nothing to compare with
  sum += ratio;
  lowest = std::min(lowest, ratio);
  below_30 += static_cast<double>(ratio < 0.3 - 1e-12);
  below_20 += static_cast<double>(ratio < 0.2 - 1e-12);
}

Summary::Summary(const Channels& channels)
    : channels_(channels),
      unfished_(channels.at("unfished")),
      dynamic_unfished_(channels.at("dynamic_unfished")),
      female_catch_(channels.at("female_catch")),
      sums_(channels.size()),
      by_fleet_(channels.fleets()),
      by_area_and_fleet_(channels.areas() * channels.fleets()) {
  for (std::size_t area = 0; area < channels.areas(); ++area) {
    spawning_biomass_.push_back(channels.at("spawning_biomass", area));
    for (std::size_t fleet = 0; fleet < channels.fleets(); ++fleet) {
      limit_.push_back(channels.at("limit", area, fleet));
      catch_.push_back(channels.at("catch", area, fleet));
      landed_.push_back(channels.at("landed", area, fleet));
    }
  }
}

void Summary::reset() {
  years_ = 0;
  squared_departures_ = 0;
  std::fill(sums_.begin(), sums_.end(), 0.0);
}

void Summary::add(const double* record) {
  const bool is_first = years_ == 0;
  years_ += 1;
  for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += record[i];

  double biomass = 0;
  for (std::size_t area = 0; area < channels_.areas(); ++area) {
    biomass += record[spawning_biomass_[area]];
  }
  final_ratio_ = record[unfished_] > 0 ? biomass / record[unfished_] : kNone;
  fixed_.add(final_ratio_, is_first);
  dynamic_.add(biomass / record[dynamic_unfished_], is_first);

  double total = 0;
  for (std::size_t fleet = 0; fleet < channels_.fleets(); ++fleet) {
    double of_fleet = 0;
    for (std::size_t area = 0; area < channels_.areas(); ++area) {
      const double dead = record[catch_[area * channels_.fleets() + fleet]];
      by_area_and_fleet_[area * channels_.fleets() + fleet].add(dead, is_first);
      of_fleet += dead;
    }
    by_fleet_[fleet].add(of_fleet, is_first);
    total += of_fleet;
  }
  total_.add(total, is_first);
  squared_departures_ += (total - total_.first) * (total - total_.first);
}

// visit(name, area, fleet, value)
template <typename Visitor>
void Summary::each_measure(Visitor visit) const {
  constexpr std::size_t kAll = Label::kAll;
  const auto coastwide = [&](const char* name, double value) { visit(name, kAll, kAll, value); };
  const auto mean = [&](std::size_t field) { return sums_[field] / years_; };
  const auto ever = [](double years) { return years > 0 ? 1 : years; };

  double biomass = 0;
  for (std::size_t area = 0; area < channels_.areas(); ++area) {
    biomass += mean(spawning_biomass_[area]);
  }
  coastwide("spawning_biomass", biomass);
  coastwide("relative_biomass", fixed_.sum / years_);
  coastwide("final_relative_biomass", final_ratio_);
  coastwide("lowest_relative_biomass", fixed_.lowest);
  coastwide("below_30", fixed_.below_30 / years_);
  coastwide("below_20", fixed_.below_20 / years_);
  coastwide("ever_below_30", ever(fixed_.below_30));
  coastwide("ever_below_20", ever(fixed_.below_20));
  coastwide("dynamic_relative_biomass", dynamic_.sum / years_);
  coastwide("dynamic_below_30", dynamic_.below_30 / years_);
  coastwide("dynamic_below_20", dynamic_.below_20 / years_);

  const double departure = total_.sum / years_ - total_.first;
  const double squares = std::max(0.0, squared_departures_ - years_ * departure * departure);
  coastwide("catch", total_.sum / years_);
  coastwide("catch_sd", years_ > 1 ? std::sqrt(squares / (years_ - 1)) : kNone);
  coastwide("catch_variation", total_.variation(years_));
  coastwide("female_share", sums_[female_catch_] / total_.sum);

  for (std::size_t fleet = 0; fleet < channels_.fleets(); ++fleet) {
    visit("catch", kAll, fleet, by_fleet_[fleet].sum / years_);
    visit("catch_variation", kAll, fleet, by_fleet_[fleet].variation(years_));
  }
  for (std::size_t area = 0; area < channels_.areas(); ++area) {
    visit("spawning_biomass", area, kAll, mean(spawning_biomass_[area]));
    for (std::size_t fleet = 0; fleet < channels_.fleets(); ++fleet) {
      const std::size_t slot = area * channels_.fleets() + fleet;
      visit("limit", area, fleet, mean(limit_[slot]));
      visit("catch", area, fleet, mean(catch_[slot]));
      visit("landed", area, fleet, mean(landed_[slot]));
      visit("catch_variation", area, fleet, by_area_and_fleet_[slot].variation(years_));
    }
  }
  for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
    const Label& label = channels_.labels()[channel];
    if (label.role == Label::Role::kMeasure) {
      visit(label.name.c_str(), label.area, label.fleet, mean(channel));
    }
  }
}

std::vector<Label> Summary::labels() const {
  std::vector<Label> labels;
  each_measure([&](const char* name, std::size_t area, std::size_t fleet, double /*value*/) {
    labels.push_back({name, area, fleet});
  });
  return labels;
}

void Summary::write(double* values, std::size_t stride) const {
  std::size_t position = 0;
  each_measure(
      [&](const char* /*name*/, std::size_t /*area*/, std::size_t /*fleet*/, double value) {
        values[position] = value;
        position += stride;
      });
}

}  // namespace halibut
