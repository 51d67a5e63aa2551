#include "simulation/summary.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "support/orders.h"

namespace halibut {

Summary::Summary(const Channels& channels, const SummarySettings& settings)
    : channels_(channels),
      unfished_(channels.at("unfished")),
      dynamic_unfished_(channels.at("dynamic_unfished")),
      spr_(channels.find("spr")),
      true_ofl_(channels.find("true_ofl")),
      spr_limit_(settings.spr_limit - kCatchSlack),
      below_(settings.thresholds, settings.years),
      by_fleet_(channels.fleets()),
      female_catch_{channels.at("female_catch")} {
  for (std::size_t area = 0; area < channels.areas(); ++area) {
    spawning_biomass_.push_back({channels.at("spawning_biomass", area)});
    for (std::size_t fleet = 0; fleet < channels.fleets(); ++fleet) {
      fisheries_.push_back({channels.at("catch", area, fleet),
                            {channels.at("limit", area, fleet)},
                            {channels.at("landed", area, fleet)},
                            {}});
    }
  }
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    const Label& label = channels.labels()[channel];
    if (label.role == Label::Role::kMeasure) of_policy_.push_back({channel});
    if (label.name == "tcey" || label.name == "catch_limit") total_limit_.push_back(channel);
    has_tcey_ |= label.name == "tcey";
  }
}

void Summary::reset() {
  years_ = 0;
  static_sum_ = dynamic_sum_ = squared_departures_ = female_catch_.value = spr_sum_ = 0;
  years_below_spr_ = years_above_ofl_ = 0;
  lowest_ratio_ = std::numeric_limits<double>::infinity();
  below_.reset();
  for (Sum& sum : spawning_biomass_) sum.value = 0;
  for (Mean& mean : of_policy_) mean = {mean.channel};
  for (Fishery& fishery : fisheries_) fishery.limit.value = fishery.landed.value = 0;
}

inline void Summary::add_stock(const double* record) {
  double biomass = 0;
  for (Sum& sum : spawning_biomass_) {
    biomass += record[sum.channel];
    sum.value += record[sum.channel];
  }
  // Without an unfished level the sums stop being finite, and each_measure() reports no ratio.
  const double ratio = biomass / record[unfished_];
  const double dynamic_ratio = biomass / record[dynamic_unfished_];
  static_sum_ += ratio;
  dynamic_sum_ += dynamic_ratio;
  lowest_ratio_ = std::min(lowest_ratio_, ratio);
  final_ratio_ = ratio;
  below_.add(years_, ratio, dynamic_ratio);
}

// Gives the year's total catch.
inline double Summary::add_catches(const double* record) {
  const bool is_first = years_ == 0;
  const std::size_t areas = channels_.areas();
  const std::size_t fleets = channels_.fleets();
  double total_catch = 0;
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    double fleet_catch = 0;
    for (std::size_t area = 0; area < areas; ++area) {
      Fishery& fishery = fisheries_[area * fleets + fleet];
      const double dead = record[fishery.catch_channel];
      fishery.catches.add(dead, is_first);
      fishery.limit.value += record[fishery.limit.channel];
      fishery.landed.value += record[fishery.landed.channel];
      fleet_catch += dead;
    }
    if (areas > 1) by_fleet_[fleet].add(fleet_catch, is_first);
    total_catch += fleet_catch;
  }
  if (fleets > 1) total_.add(total_catch, is_first);
  const double departure = total_catch - total().first();
  squared_departures_ += departure * departure;
  female_catch_.value += record[female_catch_.channel];
  return total_catch;
}

inline void Summary::add_management(const double* record, double total_catch) {
  if (spr_) {
    spr_sum_ += record[*spr_];
    years_below_spr_ += static_cast<int>(record[*spr_] < spr_limit_);
  }
  if (true_ofl_) {
    years_above_ofl_ += static_cast<int>(total_catch > (1 + kCatchSlack) * record[*true_ofl_]);
  }
  double limit = 0;
  for (const std::size_t channel : total_limit_) limit += record[channel];
  limits_.add(limit, years_ == 0);
  for (Mean& mean : of_policy_) {
    if (std::isnan(record[mean.channel])) continue;
    mean.sum += record[mean.channel];
    ++mean.years;
  }
}

void Summary::add(const double* record) {
  add_stock(record);
  add_management(record, add_catches(record));
  ++years_;
}

// visit(name, area, fleet, value)
template <typename Visitor>
void Summary::each_measure(Visitor visit) const {
  constexpr std::size_t kAll = Label::kAll;
  const auto years = static_cast<double>(years_);
  const auto coastwide = [&](const char* name, double value) { visit(name, kAll, kAll, value); };
  const auto if_finite = [](double sum, double value) {
    return std::isfinite(sum) ? value : kNone;
  };
  const auto steadiness = [&](const CatchHistory& catches, std::size_t area, std::size_t fleet) {
    visit("catch_variation", area, fleet, catches.variation(years));
    visit("change_above_15", area, fleet, catches.large_change_share(years));
    visit("closed", area, fleet, catches.closed_share(years));
  };

  double biomass = 0;
  for (const Sum& sum : spawning_biomass_) biomass += sum.value / years;
  coastwide("spawning_biomass", biomass);
  coastwide("relative_biomass", if_finite(static_sum_, static_sum_ / years));
  coastwide("final_relative_biomass", if_finite(static_sum_, final_ratio_));
  coastwide("lowest_relative_biomass", if_finite(static_sum_, lowest_ratio_));
  coastwide("dynamic_relative_biomass", if_finite(dynamic_sum_, dynamic_sum_ / years));

  const double departure = total().sum() / years - total().first();
  const double squares = std::max(0.0, squared_departures_ - years * departure * departure);
  coastwide("catch", total().sum() / years);
  coastwide("catch_sd", years > 1 ? std::sqrt(squares / (years - 1)) : kNone);
  coastwide("female_share", female_catch_.value / total().sum());
  steadiness(total(), kAll, kAll);
  for (std::size_t fleet = 0; fleet < channels_.fleets(); ++fleet) {
    steadiness(of_fleet(fleet), kAll, fleet);
  }
  for (std::size_t area = 0; area < channels_.areas(); ++area) {
    visit("spawning_biomass", area, kAll, spawning_biomass_[area].value / years);
    for (std::size_t fleet = 0; fleet < channels_.fleets(); ++fleet) {
      const Fishery& fishery = fisheries_[area * channels_.fleets() + fleet];
      visit("limit", area, fleet, fishery.limit.value / years);
      visit("catch", area, fleet, fishery.catches.sum() / years);
      visit("landed", area, fleet, fishery.landed.value / years);
      steadiness(fishery.catches, area, fleet);
    }
  }

  if (spr_) {
    coastwide("spr", spr_sum_ / years);
    coastwide("spr_below", if_finite(spr_sum_, years_below_spr_ / years));
  }
  if (true_ofl_) coastwide("overfishing", years_above_ofl_ / years);
  if (!total_limit_.empty()) coastwide("limit_change_above_15", limits_.large_change_share(years));
  if (has_tcey_) coastwide("tcey_variation", if_finite(limits_.sum(), limits_.variation(years)));
  for (const Mean& mean : of_policy_) {
    const Label& label = channels_.labels()[mean.channel];
    visit(label.name.c_str(), label.area, label.fleet,
          mean.years > 0 ? mean.sum / mean.years : kNone);
  }
}

std::vector<Label> Summary::labels() const {
  std::vector<Label> labels;
  each_measure([&](const char* name, std::size_t area, std::size_t fleet, double /*value*/) {
    labels.push_back({name, area, fleet});
  });
  return labels;
}

void Summary::write(double* values, std::size_t stride, std::uint8_t* below) const {
  std::size_t position = 0;
  each_measure(
      [&](const char* /*name*/, std::size_t /*area*/, std::size_t /*fleet*/, double value) {
        values[position] = value;
        position += stride;
      });
  below_.write(below);
}

}  // namespace halibut
