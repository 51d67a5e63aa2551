#include "charter/projection.h"

#include <cmath>

namespace halibut::charter {
namespace {

// A subarea's part of the releases that follow from the whole area's illegal share.
Tally part_of_pool(const Landing& own, const Landing& pool) {
  return Landing{pool.fish, pool.legal, own.illegal}.released();
}

}  // namespace

SeasonRules::SeasonRules(const Season& season) {
  std::vector<SizeLimits> all = season.options;
  if (season.recent_rule) all.push_back(*season.recent_rule);
  cuts = cuts_for(all);
  options.reserve(season.options.size());
  for (const SizeLimits& limits : season.options)
    options.emplace_back(limits, cuts, season.weighing);
  if (season.recent_rule) recent.emplace(*season.recent_rule, cuts, season.weighing);
}

double SeasonRules::recent_scale(const Subarea& subarea, const std::vector<Tally>& below) const {
  if (!recent) return 1;
  const Tally observed = tallies(below, subarea.recent_sample)[cuts.size() - 1];
  const double projected =
      recent->apply(tallies(below, subarea.sample), 1, subarea.recent_second_share).yield;
  return observed.weight / observed.share / projected;
}

std::vector<Projected> project(const Season& season) {
  const SeasonRules rules(season);
  const std::vector<Tally> below =
      LengthTable(season.strata, rules.cuts, season.weighing, false).observed();
  std::vector<double> scales;
  scales.reserve(season.subareas.size());
  for (const Subarea& subarea : season.subareas)
    scales.push_back(rules.recent_scale(subarea, below));
  std::vector<Projected> results;
  std::vector<Outcome> outcomes;
  std::size_t cell = 0;
  for (const SizeRule& rule : rules.options) {
    outcomes.clear();
    Landing first;
    Landing second;
    for (const Subarea& subarea : season.subareas) {
      const double fish = subarea.harvest * season.share_left[cell];
      const double second_share = season.second_share[cell++];
      outcomes.push_back(fish > 0
                             ? rule.apply(rules.tallies(below, subarea.sample), fish, second_share)
                             : Outcome{});
      first = first + outcomes.back().first;
      second = second + outcomes.back().second;
    }
    for (std::size_t s = 0; s < outcomes.size(); ++s) {
      const Outcome& own = outcomes[s];
      const Tally released = season.pool_releases
                                 ? part_of_pool(own.first, first) + part_of_pool(own.second, second)
                                 : own.first.released() + own.second.released();
      const bool has_legal_fish =
          own.first.fish == 0 ? !std::isnan(own.yield) : own.first.legal > 0;
      // Equation 2 sums these yields.
      results.push_back({scales[s] * own.yield, released, has_legal_fish, scales[s]});
    }
  }
  return results;
}

}  // namespace halibut::charter
