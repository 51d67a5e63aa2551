#include "charter/bootstrap.h"

#include <vector>

namespace halibut::charter {
namespace {

enum Process : std::uint8_t { kLengths, kForecast };

struct DrawnSubarea {
  const Tally* below = nullptr;
  double harvest = 0;
  double weight_error = 1;
  double recent_scale = 1;
};

struct AreaTotal {
  double yield = 0;
  double released_weight = 0;
};

// Equation 2, for one option in one draw.
template <bool kPlain>
AreaTotal sum_area(const Season& season, const SizeRule& rule, std::size_t option,
                   const std::vector<DrawnSubarea>& drawn) {
  const double* share_left = &season.share_left[option * drawn.size()];
  const double* second_share = &season.second_share[option * drawn.size()];
  Outcome total;
  double released = 0;
  for (std::size_t s = 0; s < drawn.size(); ++s) {
    const DrawnSubarea& subarea = drawn[s];
    const double fish = subarea.harvest * share_left[s];
    if (fish == 0) continue;
    const Outcome own =
        rule.apply<kPlain>(subarea.below, fish, second_share[s], subarea.weight_error);
    total.yield += subarea.recent_scale * own.yield;
    if (season.pool_releases) {
      total.first = total.first + own.first;
      if (!kPlain) total.second = total.second + own.second;
    } else {
      released += (own.first.released() + own.second.released()).weight;
    }
  }
  released += total.first.released().weight;
  if (!kPlain) released += total.second.released().weight;
  return {total.yield, released};
}

}  // namespace

void bootstrap(const Season& season, const SeasonErrors& errors, std::size_t draws,
               std::int64_t seed, const ParallelFor& parallel_for, double* yield,
               double* released_weight) {
  const SeasonRules rules(season);
  const LengthTable table(season.strata, rules.cuts, season.weighing, true);
  parallel_for(draws, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t> counts;
    std::vector<Tally> below;
    std::vector<double> harvests;
    std::vector<double> weight_errors;
    std::vector<DrawnSubarea> drawn(season.subareas.size());
    for (std::size_t draw = begin; draw < end; ++draw) {
      RandomStream lengths(seed, draw, kLengths);
      table.resample(lengths, counts, below);
      RandomStream forecast(seed, draw, kForecast);
      errors.harvest.draw(forecast, harvests);
      errors.mean_weight.draw(forecast, weight_errors);
      for (std::size_t s = 0; s < drawn.size(); ++s) {
        const Subarea& subarea = season.subareas[s];
        drawn[s] = {rules.tallies(below, subarea.sample), harvests[s], weight_errors[s],
                    rules.recent_scale(subarea, below)};
      }
      for (std::size_t option = 0; option < rules.options.size(); ++option) {
        const SizeRule& rule = rules.options[option];
        const AreaTotal total = rule.is_plain() ? sum_area<true>(season, rule, option, drawn)
                                                : sum_area<false>(season, rule, option, drawn);
        yield[option * draws + draw] = total.yield;
        released_weight[option * draws + draw] = total.released_weight;
      }
    }
  });
}

}  // namespace halibut::charter
