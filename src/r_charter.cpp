// Charter projections. R has checked the season, and numbers its samples from 1.
#include <Rcpp/Lightest>

#include <vector>

#include "charter/bootstrap.h"
#include "charter/spread.h"
#include "r_fields.h"
#include "r_threads.h"

namespace charter = halibut::charter;
using halibut::field;
using halibut::Numbers;
using Rcpp::List;
using Rcpp::Named;
using Rcpp::NumericMatrix;

namespace {

std::size_t position(double number) { return static_cast<std::size_t>(number) - 1; }

std::vector<charter::Stratum> as_strata(const List& rows) {
  const auto sample = field<Numbers>(rows, "sample");
  const auto stratum = field<Numbers>(rows, "stratum");
  const auto share = field<Numbers>(rows, "share");
  const auto length_cm = field<Numbers>(rows, "length_cm");
  const auto count = field<Numbers>(rows, "count");
  const auto unseen_chance = field<Numbers>(rows, "unseen_chance");
  const auto unseen_from_cm = field<Numbers>(rows, "unseen_from_cm");
  std::vector<charter::Stratum> strata;
  for (std::size_t i = 0; i < sample.size(); ++i) {
    if (i == 0 || stratum[i] != stratum[i - 1]) {
      strata.push_back(
          {position(sample[i]), share[i], {}, {}, unseen_chance[i], unseen_from_cm[i]});
    }
    strata.back().length_cm.push_back(length_cm[i]);
    strata.back().count.push_back(count[i]);
  }
  return strata;
}

std::vector<charter::Subarea> as_subareas(const List& rows) {
  const auto harvest = field<Numbers>(rows, "harvest");
  const auto sample = field<Numbers>(rows, "sample");
  const auto recent_sample = field<Numbers>(rows, "recent_sample");
  const auto recent_second_share = field<Numbers>(rows, "recent_second_share");
  std::vector<charter::Subarea> subareas(sample.size());
  for (std::size_t i = 0; i < sample.size(); ++i) {
    subareas[i] = {harvest[i], position(sample[i]), position(recent_sample[i]),
                   recent_second_share[i]};
  }
  return subareas;
}

std::vector<charter::SizeLimits> as_options(const List& rows) {
  const auto min_in = field<Numbers>(rows, "min_in");
  const auto max_in = field<Numbers>(rows, "max_in");
  const auto lower_in = field<Numbers>(rows, "lower_in");
  const auto upper_in = field<Numbers>(rows, "upper_in");
  const auto highgrading = field<Numbers>(rows, "highgrading");
  const auto second_max_in = field<Numbers>(rows, "second_max_in");
  const auto second_hybrid = field<Numbers>(rows, "second_hybrid");
  std::vector<charter::SizeLimits> options(min_in.size());
  for (std::size_t i = 0; i < min_in.size(); ++i) {
    options[i] = {min_in[i],      max_in[i],        lower_in[i],          upper_in[i],
                  highgrading[i], second_max_in[i], second_hybrid[i] != 0};
  }
  return options;
}

charter::Weighing as_weighing(const List& spec) {
  return {{field<double>(spec, "coefficient"), field<double>(spec, "exponent")},
          field<double>(spec, "from_in"),
          field<double>(spec, "to_in")};
}

charter::Season as_season(const List& spec) {
  charter::Season season;
  season.strata = as_strata(spec["strata"]);
  season.subareas = as_subareas(spec["subareas"]);
  season.options = as_options(spec["limits"]);
  if (halibut::has_field(spec, "recent_limits")) {
    season.recent_rule = as_options(spec["recent_limits"]).front();
  }
  season.share_left = field<Numbers>(spec, "share_left");
  season.second_share = field<Numbers>(spec, "second_share");
  season.weighing = as_weighing(spec["weighing"]);
  season.pool_releases = field<bool>(spec, "pool_releases");
  return season;
}

charter::ForecastError as_forecast_error(const List& spec) {
  using Kind = charter::ForecastError::Kind;
  return {halibut::kind_field<Kind>(spec, "kind",
                                    {{"lognormal", Kind::kLognormal}, {"student", Kind::kStudent}}),
          field<double>(spec, "degrees_of_freedom"),
          field<Numbers>(spec, "forecast"),
          field<Numbers>(spec, "standard_error"),
          field<Numbers>(spec, "correlation"),
          field<Numbers>(spec, "mean")};
}

}  // namespace

// Columns are options, then subareas.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_charter_project(const Rcpp::List& spec) {
  const std::vector<charter::Projected> results = charter::project(as_season(spec));
  const auto names = Rcpp::CharacterVector::create("yield", "released", "released_weight",
                                                   "has_legal_fish", "recent_scale");
  NumericMatrix values(static_cast<int>(names.size()), static_cast<int>(results.size()));
  Rcpp::rownames(values) = names;
  double* value = values.begin();
  for (const charter::Projected& result : results) {
    *value++ = result.yield;
    *value++ = result.released.share;
    *value++ = result.released.weight;
    *value++ = result.has_legal_fish ? 1 : 0;
    *value++ = result.recent_scale;
  }
  return values;
}

// `progress` is told what further share of a stage is done. The two stages are the draws and their
// summaries.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_charter_bootstrap(const Rcpp::List& spec, int draws, double seed, double level,
                                  int threads, const Rcpp::Function& progress) {
  const charter::Season season = as_season(spec);
  const charter::SeasonErrors errors{as_forecast_error(spec["harvest_error"]),
                                     as_forecast_error(spec["weight_error"])};
  const auto options = static_cast<int>(season.options.size());
  NumericMatrix yield(Rcpp::no_init(draws, options));
  NumericMatrix released_weight(Rcpp::no_init(draws, options));
  const auto stage = [&](double total) {
    return halibut::interruptible_threads(threads, [&progress, total](std::size_t items) {
      progress(static_cast<double>(items) / total);
    });
  };
  double* yields = yield.begin();
  charter::bootstrap(season, errors, draws, static_cast<std::int64_t>(seed), stage(draws), yields,
                     released_weight.begin());
  Numbers standard_error(options);
  Numbers lower(options);
  Numbers upper(options);
  Numbers usable(options);
  stage(options)(options, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      const charter::Spread spread = charter::spread_of(yields + i * draws, draws, level);
      standard_error[i] = spread.standard_error;
      lower[i] = spread.lower;
      upper[i] = spread.upper;
      usable[i] = static_cast<double>(spread.usable);
    }
  });
  return List::create(Named("yield") = yield, Named("released_weight") = released_weight,
                      Named("standard_error") = standard_error, Named("lower") = lower,
                      Named("upper") = upper, Named("usable") = usable);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_annual_limit(const std::vector<double>& fish,
                                      const std::vector<double>& anglers,
                                      std::vector<double> limits) {
  for (double& limit : limits) limit = charter::share_over_annual_limit(fish, anglers, limit);
  return limits;
}
