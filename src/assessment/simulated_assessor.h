// An assessment fitted each year to data drawn from the true stock.
#ifndef HALIBUT_ASSESSMENT_SIMULATED_ASSESSOR_H
#define HALIBUT_ASSESSMENT_SIMULATED_ASSESSOR_H

#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <vector>

#include "assessment/belief.h"
#include "assessment/estimator.h"
#include "assessment/knowledge.h"
#include "management/assessor.h"

namespace halibut::assessment {

// Shared by all replicates.
class AssessmentPlan {
 public:
  // The design of one member's assessors, whose model is `known`.
  Design design_of(std::size_t member, const Model& truth, const Model& known) const;

  Design design;  // but for what each member's model says of the stock, and these three
  std::optional<CatchEquation> equation;  // each is the truth's unless given: see briefing.h
  std::optional<Design::Initial> initial;
  std::optional<double> mean_deviation;
  SamplingPlan sampling;
  std::optional<OwnModel> own;
  std::size_t directed_fleet = 0;
  bool fits_outside = false;

 private:
  mutable std::mutex mutex_;
  mutable std::map<std::size_t, double> means_;  // by member, since each takes several fits
};

struct AssessmentChannels {
  explicit AssessmentChannels(Channels& channels);

  std::size_t unfished;
  std::size_t converged;  // these two are NaN in a year without an assessment
  std::size_t failed;
};

class SimulatedAssessor : public Assessor {
 public:
  SimulatedAssessor(std::shared_ptr<const AssessmentPlan> plan, AssessmentChannels channels);

  void start(const Beginning& beginning) override;
  void observe(const StockView& stock, bool is_due) override;
  bool assess(const StockView& stock, const Indices& indices, bool is_due, Estimate& estimate,
              double* record) override;
  void close(const Outcome& outcome) override;

  // For a fit outside the engine, between observe() and assess().
  bool is_due() const { return is_due_; }
  OutsideFit& outside_fit() { return static_cast<OutsideFit&>(*work_->estimator); }

 private:
  // All that depends on the replicate's model.
  struct Work {
    Work(const AssessmentPlan& plan, const Beginning& beginning);

    const Model& truth;
    Knowledge knowledge;
    Design design;
    Sampler sampler;
    std::unique_ptr<Estimator> estimator;
    YearSchedule schedule;
    Status status;
    Belief belief;
    std::vector<AreaView> areas;
    std::vector<double> last_rates;  // by area and fleet
    std::vector<YearData> late;      // the last `data_lag` years', still on their way
  };

  void believe(const StockView& stock, const Indices& indices, Estimate& estimate);

  std::shared_ptr<const AssessmentPlan> plan_;
  AssessmentChannels channels_;
  std::optional<Work> work_;
  std::int64_t year_ = 0;  // of the run; the next to close
  double size_ = 1;        // this year's true weights over those of the tables
  bool is_due_ = false;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_SIMULATED_ASSESSOR_H
