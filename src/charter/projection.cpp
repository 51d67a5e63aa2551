#include "charter/projection.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace halibut::charter {
namespace {

enum Process : std::uint8_t { kLengths, kForecast };

std::vector<SizeRule> rules_for(const Season& season, const std::vector<double>& cuts) {
  std::vector<SizeRule> rules;
  rules.reserve(season.options.size());
  for (const SizeLimits& limits : season.options) rules.emplace_back(limits, cuts, season.weighing);
  return rules;
}

// A subarea's part of the releases that follow from the whole area's illegal share.
Tally part_of_pool(const Landing& own, const Landing& pool) {
  return Landing{pool.fish, pool.legal, own.illegal}.released();
}

struct DrawnSubarea {
  const Tally* below = nullptr;
  double error = 1;
  double second_share = 0;
};

struct AreaTotal {
  double yield = 0;
  double released_weight = 0;
};

// Equation 2, for one option in one draw.
template <bool kPlain>
AreaTotal sum_area(const SizeRule& rule, const double* harvest,
                   const std::vector<DrawnSubarea>& drawn, bool pool_releases) {
  Outcome total;
  double released = 0;
  for (const DrawnSubarea& subarea : drawn) {
    const double fish = *harvest++ * subarea.error;
    if (fish == 0) continue;
    const Outcome own = rule.apply<kPlain>(subarea.below, fish, subarea.second_share);
    total.yield += own.yield;
    if (pool_releases) {
      total.first = total.first + own.first;
      if (!kPlain) total.second = total.second + own.second;
    } else {
      released += (own.first.released() + own.second.released()).weight;
    }
  }
  return {total.yield, released + (total.first.released() + total.second.released()).weight};
}

// Lognormal, with mean 1.
double error_factor(double cv, double deviate) {
  if (cv == 0) return 1;
  const double variance = std::log1p(cv * cv);
  return std::exp(std::sqrt(variance) * deviate - variance / 2);
}

// The quantile at `position` among the sorted values, counted from 0. It is sought among the
// values up to `guess` if there are enough of them, which spares most of the selection.
double lower_quantile(const std::vector<double>& values, double position, double guess) {
  const auto rank = static_cast<std::ptrdiff_t>(position);
  std::vector<double> tail(values.size());
  std::size_t size = 0;
  for (const double value : values) {
    tail[size] = value;
    size += static_cast<std::size_t>(value <= guess);
  }
  tail.resize(size);
  if (static_cast<std::ptrdiff_t>(size) < rank + 2) tail = values;
  const auto at = tail.begin() + rank;
  std::nth_element(tail.begin(), at, tail.end());
  if (at + 1 == tail.end()) return *at;
  return *at +
         (position - static_cast<double>(rank)) * (*std::min_element(at + 1, tail.end()) - *at);
}

}  // namespace

std::vector<Projected> project(const Season& season) {
  const std::vector<double> cuts = cuts_for(season.options);
  const std::vector<Tally> below =
      LengthTable(season.strata, cuts, season.weighing, false).observed();
  std::vector<Projected> results;
  std::vector<Outcome> outcomes;
  const double* harvest = season.harvest.data();
  for (const SizeRule& rule : rules_for(season, cuts)) {
    outcomes.clear();
    Landing first;
    Landing second;
    for (const Subarea& subarea : season.subareas) {
      const double fish = *harvest++;
      outcomes.push_back(
          fish > 0 ? rule.apply(&below[subarea.sample * cuts.size()], fish, subarea.second_share)
                   : Outcome{});
      first = first + outcomes.back().first;
      second = second + outcomes.back().second;
    }
    for (const Outcome& own : outcomes) {
      const Tally released = season.pool_releases
                                 ? part_of_pool(own.first, first) + part_of_pool(own.second, second)
                                 : own.first.released() + own.second.released();
      // Equation 2 sums these yields.
      results.push_back({own.yield, released,
                         own.first.fish == 0 ? !std::isnan(own.yield) : own.first.legal > 0});
    }
  }
  return results;
}

void bootstrap(const Season& season, std::size_t draws, std::int64_t seed,
               const ParallelFor& parallel_for, double* yield, double* released_weight) {
  const std::vector<double> cuts = cuts_for(season.options);
  const LengthTable table(season.strata, cuts, season.weighing, true);
  const std::vector<SizeRule> rules = rules_for(season, cuts);
  const std::size_t subareas = season.subareas.size();
  parallel_for(draws, [&](std::size_t begin, std::size_t end) {
    std::vector<std::uint32_t> counts;
    std::vector<Tally> below;
    std::vector<DrawnSubarea> drawn(subareas);
    for (std::size_t draw = begin; draw < end; ++draw) {
      RandomStream lengths(seed, draw, kLengths);
      table.resample(lengths, counts, below);
      RandomStream forecast(seed, draw, kForecast);
      const double common = forecast.normal();
      for (std::size_t s = 0; s < subareas; ++s) {
        const Subarea& subarea = season.subareas[s];
        const double deviate = std::sqrt(subarea.correlation) * common +
                               std::sqrt(1 - subarea.correlation) * forecast.normal();
        const double error = error_factor(subarea.harvest_cv, deviate) *
                             error_factor(subarea.weight_cv, forecast.normal());
        drawn[s] = {&below[subarea.sample * cuts.size()], error, subarea.second_share};
      }
      for (std::size_t option = 0; option < rules.size(); ++option) {
        const SizeRule& rule = rules[option];
        const double* harvest = &season.harvest[option * subareas];
        const AreaTotal total = rule.is_plain()
                                    ? sum_area<true>(rule, harvest, drawn, season.pool_releases)
                                    : sum_area<false>(rule, harvest, drawn, season.pool_releases);
        yield[option * draws + draw] = total.yield;
        released_weight[option * draws + draw] = total.released_weight;
      }
    }
  });
}

Spread spread_of(const double* values, std::size_t count, double level) {
  std::vector<double> finite(values, values + count);
  finite.erase(
      std::remove_if(finite.begin(), finite.end(), [](double x) { return !std::isfinite(x); }),
      finite.end());
  const double none = std::numeric_limits<double>::quiet_NaN();
  if (finite.size() < 2) return {none, none, none, finite.size()};
  // Sums about the first value, which is near enough to the mean to keep their digits.
  double sum = 0;
  double squares = 0;
  for (const double value : finite) {
    sum += value - finite[0];
    squares += (value - finite[0]) * (value - finite[0]);
  }
  const auto size = static_cast<double>(finite.size());
  const double mean = finite[0] + sum / size;
  const double error = std::sqrt(std::max(0.0, squares - sum * sum / size) / (size - 1));
  const double position = (size - 1) * (1 - level) / 2;
  const double reach = 1.4 * error;
  const double lower = lower_quantile(finite, position, mean - reach);
  for (double& value : finite) value = -value;
  return {error, lower, -lower_quantile(finite, position, -mean - reach), finite.size()};
}

}  // namespace halibut::charter
