// Assessments from R's plain lists. R/policy-assessment.R builds and checks them.
#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include "assessment/simulated_assessor.h"
#include "management/error_assessor.h"
#include "r_assessment.h"
#include "r_policy.h"

namespace halibut {
namespace {

using assessment::AssessmentPlan;
using assessment::OutsideFit;
using assessment::SimulatedAssessor;

void read_plan(const Rcpp::List& spec, const Monitoring& monitoring, AssessmentPlan& plan) {
  const Rcpp::List design = spec["design"];
  plan.design = read_assessment_design(design);
  if (has_field(design, "catch_equation")) plan.equation = read_catch_equation(design);
  if (has_field(design, "initial")) plan.initial = read_initial(design);
  if (has_field(spec, "mean_deviation"))
    plan.mean_deviation = field<double>(spec, "mean_deviation");
  plan.directed_fleet = monitoring.directed_fleet;
  plan.fits_outside = has_field(spec, "consult");
  assessment::SamplingPlan& sampling = plan.sampling;
  for (const Rcpp::List& source : field<std::vector<Rcpp::List>>(spec, "effort")) {
    sampling.sources.push_back(
        {field<double>(source, "index_cv"), field<double>(source, "sample_size"),
         field<std::size_t>(source, "draws"), field<std::size_t>(source, "stream")});
  }
  sampling.survey = monitoring.surveys.setline.value();
  sampling.survey_every_past = field<int>(spec, "survey_every_past");
  sampling.survey_every = field<int>(spec, "survey_every");
  sampling.data_lag = field<std::size_t>(spec, "data_lag");
  sampling.catch_error = read_error(spec["catch_error"]);
  if (has_field(spec, "own")) {
    const Rcpp::List own = spec["own"];
    plan.own = {read_model_spec(own["model"]), field<Numbers>(own, "period_starts")};
  }
}

Rcpp::List write_data(const OutsideFit& fit) {
  using Rcpp::Named;
  return Rcpp::List::create(
      Named("catches") = fit.catches, Named("indices") = fit.indices, Named("counts") = fit.counts,
      Named("weight") = fit.weight, Named("natural_mortality") = fit.natural_mortality,
      Named("spawning_weight") = fit.spawning_weight, Named("source_weight") = fit.source_weight,
      Named("selectivity") = fit.selectivity);
}

// An empty answer is a failed fit.
void read_answer(const Rcpp::List& answer, const Shape& shape, OutsideFit& fit) {
  fit.has_converged = answer.size() > 0;
  if (!fit.has_converged) return;
  fit.answer.timing =
      has_field(answer, "catch_equation")
          ? kind_field<Timing>(answer, "catch_equation",
                               {{"pope", Timing::kMid}, {"baranov", Timing::kContinuous}})
          : timing_of(fit.design);
  fit.answer.numbers = read_rows(answer, "numbers", 0, 1, shape);
  fit.answer.unfished = field<double>(answer, "unfished");
  fit.answer.dynamic_unfished = field<double>(answer, "dynamic_unfished");
  fit.answer.selectivity = read_rows(answer, "selectivity", 0, shape.fleets, shape);
  const auto estimated = field<std::vector<bool>>(answer, "is_estimated");
  fit.answer.is_estimated.assign(estimated.begin(), estimated.end());
}

// Calls a function in R for each replicate whose assessment is due.
Consultation fit_in_r(const Rcpp::Function& consult, const Shape& shape) {
  return [consult, shape](const Waiting& waiting) {
    for (std::size_t index = 0; index < waiting.managers.size(); ++index) {
      auto& manager = static_cast<LoopManager&>(*waiting.managers[index]);
      auto& assessor = static_cast<SimulatedAssessor&>(manager.assessor());
      if (!assessor.is_due()) continue;
      OutsideFit& fit = assessor.outside_fit();
      read_answer(consult(waiting.year + 1, waiting.first_replicate + index + 1, write_data(fit)),
                  shape, fit);
    }
  };
}

AssessmentMethod read_simulated(const Rcpp::List& spec, const Monitoring& monitoring,
                                const PolicyContext& context) {
  const auto plan = std::make_shared<AssessmentPlan>();
  read_plan(spec, monitoring, *plan);
  AssessmentMethod method;
  method.make = [plan, channels = assessment::AssessmentChannels(context.channels)] {
    return std::make_unique<SimulatedAssessor>(plan, channels);
  };
  if (plan->fits_outside) method.after_observing = fit_in_r(spec["consult"], plan->design.shape);
  method.holds_data = true;
  return method;
}

}  // namespace

AssessmentMethod read_assessment(const Rcpp::List& spec, const Monitoring& monitoring,
                                 const PolicyContext& context) {
  if (kind_field<bool>(spec, "kind", {{"error", false}, {"simulated", true}})) {
    return read_simulated(spec, monitoring, context);
  }
  AssessmentMethod method;
  method.make = [source = read_error(spec), fleet = monitoring.directed_fleet,
                 areas = monitoring.shape.areas] {
    return std::make_unique<ErrorAssessor>(source, fleet, areas);
  };
  return method;
}

}  // namespace halibut
