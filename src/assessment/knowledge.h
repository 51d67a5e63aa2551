// The biology and fleets that simulated assessors take as known.
#ifndef HALIBUT_ASSESSMENT_KNOWLEDGE_H
#define HALIBUT_ASSESSMENT_KNOWLEDGE_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "assessment/pooling.h"
#include "assessment/problem.h"
#include "management/surveys.h"

namespace halibut::assessment {

// A model of the assessors' own. It has the true model's fleets, and its areas or only one.
struct OwnModel {
  Model model;
  std::vector<double> period_starts;  // in years from the first of the run
};

// `design` with the recruitment and timing of this model.
Design design_for(Design design, const Model& model);

// Areas are pooled by the true numbers, as the means of a coastwide sample would be.
class Knowledge {
 public:
  // Without their `own` model, the assessors know the true one.
  Knowledge(const Design& design, const Survey& survey, const Model& truth, const OwnModel* own);

  const Model& model() const { return model_; }
  // `year` counts from the first year of the run. `size` is how the year's true weights stand to
  // those of the true model's tables.
  const YearInputs& in_year(std::int64_t year, const std::vector<AreaView>& truth, double size);
  // Under the tables of one of the model's periods.
  const YearInputs& in_period(std::size_t period, const std::vector<AreaView>& truth);
  const YearInputs& unfished();
  // Behind the inputs given last.
  const PooledSchedule& pooled() const { return pooled_; }

 private:
  const YearInputs& under(const Schedule& schedule, const std::vector<AreaView>& truth);
  const YearInputs& from(const std::vector<AreaView>& areas);

  const Survey& survey_;
  const OwnModel* own_;
  const Model& model_;
  PooledSchedule pooled_;
  YearInputs inputs_;
  std::vector<AreaView> areas_;
  Rows unfished_per_recruit_;  // a row for each area, where there are several
  Schedule resized_;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_KNOWLEDGE_H
