// A design and its data, which grow a year at a time without allocation.
#ifndef HALIBUT_ASSESSMENT_PROBLEM_H
#define HALIBUT_ASSESSMENT_PROBLEM_H

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "assessment/design.h"
#include "assessment/parameters.h"

namespace halibut::assessment {

using Values = std::vector<double, CacheLineAllocator<double>>;

// Room for `count` values that are read and written in whole vectors.
constexpr std::size_t padded(std::size_t count) {
  return (count + kWidestVector - 1) / kWidestVector * kWidestVector;
}

// Added to observed and expected proportions, so that an empty age has a logarithm.
constexpr double kSmallProportion = 1e-6;

// What the assessors take as known in one year.
struct YearInputs {
  explicit YearInputs(const Design& design);

  Rows natural_mortality;
  Rows spawning_weight;  // 0 for males
  Rows weight;           // a row for each source
  Rows selectivity;      // a row for each source; the objective reads only those that are given
};

// The same, in the form that the objective reads.
struct YearSchedule {
  explicit YearSchedule(const Design& design);
  void derive(const Design& design, const YearInputs& given);

  YearInputs inputs;
  Rows survival;                  // exp(-M)
  Rows at_catch;                  // exp(-M catch_time)
  Rows catch_weight;              // at_catch * weight; a row for each fleet
  Rows unfished_spawning_weight;  // spawning_weight * exp(-M spawning_time)
  Rows selectivity;               // the owner's, within the source's ages
  std::vector<double> highest_selectivity;
  double highest_mortality = 0;
};

// When in the year a source saw the stock.
struct Visit {
  std::size_t year;
  std::size_t source;
};

struct Index {
  std::size_t visit;
  double log_value;
  double precision;  // 1 / ln(1 + cv^2)
  bool is_aged = false;
};

struct AgeSample {
  std::size_t year = 0;
  std::size_t source = 0;
  double size = 0;
  std::size_t first_age = 0;  // younger and older fish are pooled into these positions
  std::size_t last_age = 0;
  bool sexed = false;  // if not, the sample fills the first sex's cells

  // Set by Problem.
  std::size_t visit = 0;               // of a survey
  std::optional<std::size_t> index{};  // of that visit
  bool is_pooled = false;              // whether any bin holds several cells
};

class Problem {
 public:
  Problem(const Design& given, std::size_t most_years);

  // Drops the data, and takes the unfished state from these inputs.
  void restart(const YearInputs& unfished);
  // Keeps the data. Only what is estimated, and its priors, may differ.
  void redesign(const Design& given);
  // `catches` has a value for each fleet.
  void add_year(const YearInputs& inputs, const double* catches);
  // Indices and samples come in the order of their years, each after its year has been added.
  void add_index(std::size_t year, std::size_t source, double value, double cv);
  // `amounts` is a row of cells in any unit, with a positive sum.
  void add_ages(AgeSample sample, const double* amounts);
  // Lays out the parameters and their priors. It must follow any of the changes above.
  void settle();

  std::size_t years() const { return schedule_of_year_.size(); }
  std::size_t size() const { return size_; }
  // The most parameters that more years can bring.
  std::size_t most_parameters() const {
    return parameters.yearly + capacity * (design.has_free_rates() ? 1 + design.shape.fleets : 1);
  }
  // The position of the year's recruitment deviation.
  std::size_t deviation(std::size_t year) const { return deviation_of_year_[year]; }
  const YearSchedule& schedule(std::size_t year) const {
    return schedules_[schedule_of_year_[year]];
  }

  // Whether the data fix some year class to within 2%, far better than its prior does.
  bool is_precise() const {
    return *std::max_element(information_.begin(), information_.end()) > 2500;
  }

  // The prior means, with a stock of `catch_multiple` times the largest yearly catch.
  void starting_point(double catch_multiple, double* point) const;

  Design design;
  Parameters parameters;
  const std::size_t capacity;       // years
  Rows unfished_per_recruit;        // numbers
  double spawning_per_recruit = 0;  // unfished, at the spawning time
  double start_spawning_per_recruit = 0;
  std::vector<double> catches;  // by fleet, then year
  std::vector<Visit> visits;
  std::vector<Index> indices;
  std::vector<AgeSample> samples;
  Rows counts;                    // size * proportion; a row for each sample
  double saturated = 0;           // the sum of counts * ln(proportion + kSmallProportion)
  bool sees_within_year = false;  // whether spawning or a visit follows some of the year's fishing

  // By parameter. A deviation multiplies its fish by exp(deviation - adjustment).
  Values prior_mean;
  Values prior_precision;
  Values adjustment;
  Values rough_curvature;  // the diagonal of the Hessian, from the data's sizes and CVs alone
  // A higher r0 with lower deviations gives nearly the same fish, so only their prior tells the two
  // apart. This is one standard error that way. A search that ignored it would stop short.
  Values ridge;

 private:
  std::size_t visit(std::size_t year, std::size_t source);
  // Of the fish at the first age in this year. Those of older ages come before it.
  double* information(std::size_t year) { return &information_[year + design.shape.ages - 1]; }
  void learn_from_index(std::size_t year, std::size_t source, double precision);

  double biomass_per_recruit_ = 0;       // unfished
  std::vector<YearSchedule> schedules_;  // years with the same inputs share one
  std::vector<std::size_t> schedule_of_year_;
  std::vector<std::size_t> deviation_of_year_;
  std::size_t size_ = 0;
  std::vector<double> information_;  // 1 / the variance of each log year class, from the data alone
  std::vector<double> fish_by_source_;
  std::vector<double> met_;  // by age
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_PROBLEM_H
