// Yield and forced releases over subareas and options.
#ifndef HALIBUT_CHARTER_PROJECTION_H
#define HALIBUT_CHARTER_PROJECTION_H

#include <cstddef>
#include <optional>
#include <vector>

#include "charter/measures.h"

namespace halibut::charter {

struct Subarea {
  double harvest = 0;      // the forecast, before the measures
  std::size_t sample = 0;  // subareas that share a sample share its errors
  std::size_t recent_sample = 0;
  double recent_second_share = 0;
};

struct Season {
  std::vector<Stratum> strata;  // of the reference year, then of any recent season
  std::vector<Subarea> subareas;
  std::vector<SizeLimits> options;
  std::optional<SizeLimits> recent_rule;
  std::vector<double> share_left;    // of the harvest, by the measures; by option, then subarea
  std::vector<double> second_share;  // of what is left
  Weighing weighing;
  bool pool_releases = true;
};

// A season's size limits, as positions among the cuts that they need.
struct SeasonRules {
  explicit SeasonRules(const Season& season);

  const Tally* tallies(const std::vector<Tally>& below, std::size_t sample) const {
    return &below[sample * cuts.size()];
  }

  // The mean weight observed in the recent season over that projected for its rule, or else 1.
  double recent_scale(const Subarea& subarea, const std::vector<Tally>& below) const;

  std::vector<double> cuts;
  std::vector<SizeRule> options;
  std::optional<SizeRule> recent;
};

struct Projected {
  double yield = 0;
  Tally released;  // fish and their weight
  bool has_legal_fish = true;
  double recent_scale = 1;
};

// By option, then subarea.
std::vector<Projected> project(const Season& season);

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_PROJECTION_H
