// What turns one replicate's simulated data into a status: the compiled fit, or a function in R.
#ifndef HALIBUT_ASSESSMENT_ESTIMATOR_H
#define HALIBUT_ASSESSMENT_ESTIMATOR_H

#include <cstddef>
#include <vector>

#include "assessment/curve_choice.h"
#include "assessment/optimiser.h"
#include "assessment/sampling.h"
#include "assessment/status.h"

namespace halibut::assessment {

class Estimator {
 public:
  virtual ~Estimator() = default;
  virtual void restart(const YearInputs& unfished) = 0;
  virtual void add_year(const YearInputs& inputs, const std::vector<double>& catches) = 0;
  // The indices and age samples of a year that has been added, counted from the first.
  virtual void add_observations(std::size_t year, const YearData& data) = 0;
  // False if the fit failed. `next` is the year after the data.
  virtual bool estimate(const YearSchedule& next, Status& status) = 0;
};

// Refits the catch-at-age model from its last estimates and curvature.
class Refitter : public Estimator {
 public:
  // By default a fit ends within about 0.03 standard errors of its optimum.
  Refitter(const Design& design, const SamplingPlan& plan, std::size_t most_years,
           const Kernels& kernels, double tolerance = 1e-3);
  // Until the next restart.
  void set_mean_deviation(double mean) { problem_.design.mean_deviation = mean; }
  void restart(const YearInputs& unfished) override;
  void add_year(const YearInputs& inputs, const std::vector<double>& catches) override;
  void add_observations(std::size_t year, const YearData& data) override;
  bool estimate(const YearSchedule& next, Status& status) override;

 private:
  double highest_rate() const;
  bool search();

  const Design& design_;
  const SamplingPlan& plan_;
  double tolerance_;
  CurveChoice choice_;
  Problem problem_;
  Objective objective_;
  Optimiser optimiser_;
  StatusReader reader_;
  Rows counts_;
  bool is_warm_ = false;
};

// Keeps the data for a fit outside the engine, which then leaves its answer here.
class OutsideFit : public Estimator {
 public:
  explicit OutsideFit(const Design& given) : design(given), answer(given.shape) {}
  void restart(const YearInputs& unfished) override;
  void add_year(const YearInputs& inputs, const std::vector<double>& catches) override;
  void add_observations(std::size_t year, const YearData& data) override;
  bool estimate(const YearSchedule& next, Status& status) override;

  const Design& design;
  // Each holds its years one after another, without padding.
  std::vector<double> catches;            // by fleet
  std::vector<double> indices;            // by source; 0 where there is none
  std::vector<double> counts;             // by age, sex and source; all 0 where there is no sample
  std::vector<double> natural_mortality;  // by age and sex, as are the next two
  std::vector<double> weight;
  std::vector<double> spawning_weight;
  std::vector<double> source_weight;  // by age, sex and source, as is the next
  std::vector<double> selectivity;

  Status answer;
  bool has_converged = false;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_ESTIMATOR_H
