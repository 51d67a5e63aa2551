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

AssessmentPlan read_plan(const Rcpp::List& spec, const Monitoring& monitoring) {
  AssessmentPlan plan;
  plan.design = read_assessment_design(spec["design"]);
  plan.directed_fleet = monitoring.directed_fleet;
  assessment::SamplingPlan& sampling = plan.sampling;
  for (const Rcpp::List& source : field<std::vector<Rcpp::List>>(spec, "effort")) {
    sampling.sources.push_back({field<double>(source, "index_cv"),
                                field<double>(source, "sample_size"),
                                field<std::size_t>(source, "draws")});
  }
  sampling.survey = monitoring.surveys.setline.value();
  sampling.survey_every_past = field<int>(spec, "survey_every_past");
  sampling.survey_every = field<int>(spec, "survey_every");
  if (has_field(spec, "own")) {
    const Rcpp::List own = spec["own"];
    plan.own = {read_model_spec(own["model"]), field<std::vector<std::size_t>>(own, "periods"),
                field<std::size_t>(own, "past_years")};
    for (std::size_t& period : plan.own->period_of_year) --period;
  }
  return plan;
}

Rcpp::List write_data(const OutsideFit& fit) {
  using Rcpp::Named;
  return Rcpp::List::create(Named("catches") = fit.catches, Named("indices") = fit.indices,
                            Named("counts") = fit.counts, Named("weight") = fit.weight,
                            Named("natural_mortality") = fit.natural_mortality,
                            Named("spawning_weight") = fit.spawning_weight);
}

// An empty answer is a failed fit.
void read_answer(const Rcpp::List& answer, const Shape& shape, OutsideFit& fit) {
  fit.has_converged = answer.size() > 0;
  if (!fit.has_converged) return;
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
  const auto plan = std::make_shared<const AssessmentPlan>(read_plan(spec, monitoring));
  const bool fits_outside = has_field(spec, "consult");
  AssessmentMethod method;
  method.make = [plan, channels = assessment::AssessmentChannels(context.channels), fits_outside] {
    return std::make_unique<SimulatedAssessor>(plan, channels, fits_outside);
  };
  if (fits_outside) method.after_observing = fit_in_r(spec["consult"], plan->design.shape);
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
