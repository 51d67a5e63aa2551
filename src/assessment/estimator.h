// What turns one replicate's simulated data into a status: the compiled fit, or a function in R.
#ifndef HALIBUT_ASSESSMENT_ESTIMATOR_H
#define HALIBUT_ASSESSMENT_ESTIMATOR_H

#include <cstddef>
#include <vector>

#include "assessment/optimiser.h"
#include "assessment/sampling.h"
#include "assessment/status.h"

namespace halibut::assessment {

class Estimator {
 public:
  virtual ~Estimator() = default;
  virtual void restart(const YearInputs& unfished) = 0;
  virtual void add_year(const YearInputs& inputs, const YearData& data) = 0;
  // False if the fit failed. `next` is the year after the data.
  virtual bool estimate(const YearSchedule& next, Status& status) = 0;
};

// Refits the catch-at-age model from its last estimates and curvature.
class Refitter : public Estimator {
 public:
  Refitter(const Design& design, const SamplingPlan& plan, std::size_t most_years,
           const Kernels& kernels);
  void restart(const YearInputs& unfished) override;
  void add_year(const YearInputs& inputs, const YearData& data) override;
  bool estimate(const YearSchedule& next, Status& status) override;

 private:
  const SamplingPlan& plan_;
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
  explicit OutsideFit(const Design& design) : answer(design.shape), design_(design) {}
  void restart(const YearInputs& unfished) override;
  void add_year(const YearInputs& inputs, const YearData& data) override;
  bool estimate(const YearSchedule& next, Status& status) override;

  // Each holds its years one after another, without padding.
  std::vector<double> catches;            // by fleet
  std::vector<double> indices;            // by source; 0 where there is none
  std::vector<double> counts;             // by age, sex and source; all 0 where there is no sample
  std::vector<double> natural_mortality;  // by age and sex, as are the next two
  std::vector<double> weight;
  std::vector<double> spawning_weight;

  Status answer;
  bool has_converged = false;

 private:
  const Design& design_;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_ESTIMATOR_H
