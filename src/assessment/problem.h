// A design and its data, which grow a year at a time without allocation.
#ifndef HALIBUT_ASSESSMENT_PROBLEM_H
#define HALIBUT_ASSESSMENT_PROBLEM_H

#include <cstddef>
#include <vector>

#include "assessment/design.h"
#include "assessment/parameters.h"

namespace halibut::assessment {

// Added to observed and expected proportions, so that an empty age has a logarithm.
constexpr double kSmallProportion = 1e-6;

// What the assessors take as known in one year.
struct YearInputs {
  explicit YearInputs(const Design& design);

  Rows natural_mortality;
  Rows spawning_weight;  // 0 for males
  Rows weight;           // a row for each source
  Rows selectivity;      // a row for each source; read only where the curve is given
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
};

struct AgeSample {
  std::size_t source = 0;
  double size = 0;
  std::size_t first_age = 0;  // younger and older fish are pooled into these positions
  std::size_t last_age = 0;
  bool sexed = false;  // if not, the sample fills the first sex's cells

  // Set by Problem.
  std::size_t year = 0;
  std::size_t visit = 0;   // of a survey
  bool is_pooled = false;  // whether any bin holds several cells
};

class Problem {
 public:
  Problem(const Design& given, std::size_t most_years);

  // Drops the data, and takes the unfished state from these inputs.
  void restart(const YearInputs& unfished);
  // `catches` has a value for each fleet. Indices and samples go to the year added last.
  void add_year(const YearInputs& inputs, const double* catches);
  void add_index(std::size_t source, double value, double cv);
  // `amounts` is a row of cells in any unit, with a positive sum.
  void add_ages(AgeSample sample, const double* amounts);

  std::size_t years() const { return schedule_of_year_.size(); }
  std::size_t size() const { return parameters.count(years()); }
  const YearSchedule& schedule(std::size_t year) const {
    return schedules_[schedule_of_year_[year]];
  }

  // The prior means, with a stock of `catch_multiple` times the largest yearly catch.
  void starting_point(double catch_multiple, double* point) const;
  // A rough diagonal of the Hessian, from the sample sizes alone.
  void rough_curvature(double* curvature) const;

  const Design design;
  const Parameters parameters;
  const std::size_t capacity;       // years
  Rows unfished_per_recruit;        // numbers
  double spawning_per_recruit = 0;  // unfished, at the spawning time
  double start_spawning_per_recruit = 0;
  std::vector<double> catches;  // by fleet, then year
  std::vector<Visit> visits;
  std::vector<Index> indices;
  std::vector<AgeSample> samples;
  Rows counts;           // size * proportion; a row for each sample
  double saturated = 0;  // the sum of counts * ln(proportion + kSmallProportion)

 private:
  std::size_t visit(std::size_t source);

  double biomass_per_recruit_ = 0;       // unfished
  std::vector<YearSchedule> schedules_;  // years with the same inputs share one
  std::vector<std::size_t> schedule_of_year_;
  std::vector<double> fish_by_cohort_;  // in the samples, from the oldest cohort
  std::vector<double> fish_by_curve_;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_PROBLEM_H
