// Charter projections. R has checked the season, and numbers its samples from 1.
#include <Rcpp/Lightest>

#include <vector>

#include "charter/projection.h"
#include "r_threads.h"

namespace charter = halibut::charter;
using Rcpp::List;
using Rcpp::Named;
using Rcpp::NumericMatrix;
using Rcpp::NumericVector;

namespace {

std::vector<double> numbers(const List& list, const char* name) {
  return Rcpp::as<std::vector<double>>(list[name]);
}

std::vector<charter::Stratum> as_strata(const List& rows) {
  const auto sample = numbers(rows, "sample");
  const auto stratum = numbers(rows, "stratum");
  const auto share = numbers(rows, "share");
  const auto length_cm = numbers(rows, "length_cm");
  const auto count = numbers(rows, "count");
  std::vector<charter::Stratum> strata;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (i == 0 || stratum[i] != stratum[i - 1]) {
      strata.push_back({static_cast<std::size_t>(sample[i]) - 1, share[i], {}, {}});
    }
    strata.back().length_cm.push_back(length_cm[i]);
    strata.back().count.push_back(count[i]);
  }
  return strata;
}

std::vector<charter::Subarea> as_subareas(const List& rows) {
  const auto sample = numbers(rows, "sample");
  const auto second_share = numbers(rows, "second_share");
  const auto harvest_cv = numbers(rows, "harvest_cv");
  const auto weight_cv = numbers(rows, "weight_cv");
  const auto correlation = numbers(rows, "correlation");
  std::vector<charter::Subarea> subareas(sample.size());
  for (std::size_t i = 0; i < sample.size(); ++i) {
    subareas[i] = {static_cast<std::size_t>(sample[i]) - 1, second_share[i], harvest_cv[i],
                   weight_cv[i], correlation[i]};
  }
  return subareas;
}

std::vector<charter::SizeLimits> as_options(const List& rows) {
  const auto min_in = numbers(rows, "min_in");
  const auto max_in = numbers(rows, "max_in");
  const auto lower_in = numbers(rows, "lower_in");
  const auto upper_in = numbers(rows, "upper_in");
  const auto highgrading = numbers(rows, "highgrading");
  const auto second_max_in = numbers(rows, "second_max_in");
  const auto second_hybrid = numbers(rows, "second_hybrid");
  std::vector<charter::SizeLimits> options(min_in.size());
  for (std::size_t i = 0; i < min_in.size(); ++i) {
    options[i] = {min_in[i],      max_in[i],        lower_in[i],          upper_in[i],
                  highgrading[i], second_max_in[i], second_hybrid[i] != 0};
  }
  return options;
}

charter::Season as_season(const List& spec) {
  const auto weighing = numbers(spec, "weighing");
  return {as_strata(spec["strata"]),
          as_subareas(spec["subareas"]),
          as_options(spec["limits"]),
          numbers(spec, "harvest"),
          {{weighing[0], weighing[1]}, weighing[2], weighing[3]},
          Rcpp::as<bool>(spec["pool_releases"])};
}

}  // namespace

// Columns are options and subareas; rows are yield, fish released, their weight, and whether the
// subarea has legal fish.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_charter_project(const Rcpp::List& spec) {
  const std::vector<charter::Projected> results = charter::project(as_season(spec));
  NumericMatrix values(4, static_cast<int>(results.size()));
  double* value = values.begin();
  for (const charter::Projected& result : results) {
    *value++ = result.yield;
    *value++ = result.released.share;
    *value++ = result.released.weight;
    *value++ = result.has_legal_fish ? 1 : 0;
  }
  return values;
}

// [[Rcpp::export(rng = false)]]
Rcpp::List core_charter_bootstrap(const Rcpp::List& spec, int draws, double seed, double level,
                                  int threads) {
  const charter::Season season = as_season(spec);
  const auto options = static_cast<int>(season.options.size());
  NumericMatrix yield(Rcpp::no_init(draws, options));
  NumericMatrix released_weight(Rcpp::no_init(draws, options));
  NumericMatrix spreads(4, options);
  const halibut::ParallelFor parallel_for = halibut::interruptible_threads(threads);
  double* yields = yield.begin();
  double* summaries = spreads.begin();
  charter::bootstrap(season, draws, static_cast<std::int64_t>(seed), parallel_for, yields,
                     released_weight.begin());
  parallel_for(options, [=](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const charter::Spread spread = charter::spread_of(yields + i * draws, draws, level);
      summaries[4 * i] = spread.standard_error;
      summaries[4 * i + 1] = spread.lower;
      summaries[4 * i + 2] = spread.upper;
      summaries[4 * i + 3] = static_cast<double>(spread.usable);
    }
  });
  return List::create(Named("yield") = yield, Named("released_weight") = released_weight,
                      Named("spreads") = spreads);
}

// `removed` has a row for each measure and a column for each harvest.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_harvest_left(std::vector<double> harvest, Rcpp::NumericMatrix removed) {
  const double* shares = removed.begin();
  for (double& fish : harvest) {
    fish = charter::harvest_left(fish, {shares, shares + removed.nrow()});
    shares += removed.nrow();
  }
  return harvest;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_annual_limit(const std::vector<double>& fish,
                                      const std::vector<double>& anglers,
                                      std::vector<double> limits) {
  for (double& limit : limits) limit = charter::share_over_annual_limit(fish, anglers, limit);
  return limits;
}
