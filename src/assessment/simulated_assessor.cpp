#include "assessment/simulated_assessor.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "assessment/briefing.h"

namespace halibut::assessment {

AssessmentChannels::AssessmentChannels(Channels& channels)
    : unfished(channels.add("estimated_unfished", Label::Role::kManagement)),
      converged(channels.add("assessment_converged", Label::Role::kManagement)),
      failed(channels.add("assessment_failed", Label::Role::kMeasure)) {}

Design AssessmentPlan::design_of(std::size_t member, const Model& truth, const Model& known) const {
  Design result = design_for(design, known);
  result.equation = equation.value_or(true_equation(truth));
  result.initial = initial.value_or(true_start(truth));
  result.past_years = truth.past->size();
  if (mean_deviation) {
    result.mean_deviation = *mean_deviation;
    return result;
  }
  std::unique_lock<std::mutex> lock(mutex_);
  if (means_.count(member) == 0) {
    lock.unlock();
    const double mean = true_mean_deviation(result, sampling, truth);
    lock.lock();
    means_[member] = mean;
  }
  result.mean_deviation = means_[member];
  return result;
}

SimulatedAssessor::Work::Work(const AssessmentPlan& plan, const Beginning& beginning)
    : truth(beginning.model),
      knowledge(plan.design, plan.sampling.survey, truth, plan.own ? &*plan.own : nullptr),
      design(plan.design_of(beginning.member, truth, knowledge.model())),
      sampler(design, plan.sampling),
      schedule(design),
      status(design.shape),
      belief(design, knowledge.model()),
      areas(truth.shape.areas),
      last_rates(truth.shape.slots()),
      late(plan.sampling.data_lag, YearData(design)) {
  if (plan.fits_outside) {
    estimator = std::make_unique<OutsideFit>(design);
  } else {
    estimator = std::make_unique<Refitter>(
        design, plan.sampling, truth.past->size() + truth.calendar.years(), *truth.kernels);
  }
}

SimulatedAssessor::SimulatedAssessor(std::shared_ptr<const AssessmentPlan> plan,
                                     AssessmentChannels channels)
    : plan_(std::move(plan)), channels_(channels) {}

void SimulatedAssessor::start(const Beginning& beginning) {
  const Model& model = beginning.model;
  if (beginning.is_new_model || !work_) work_.emplace(*plan_, beginning);
  year_ = -static_cast<std::int64_t>(model.past->size());
  size_ = 1;
  work_->sampler.start(beginning.key);
  work_->estimator->restart(work_->knowledge.unfished());
  for (const PastYear& year : *model.past) close(year.outcome);
}

void SimulatedAssessor::observe(const StockView& stock, bool is_due) {
  is_due_ = is_due;
  if (!plan_->own || stock.model.growth.kind != Growth::Kind::kScaled) return;
  const auto total = [](const Schedule& schedule) {
    return std::accumulate(schedule[0].weight[0], schedule[0].weight[1], 0.0);
  };
  const double tabled = total(stock.period.schedule);
  size_ = tabled > 0 ? total(stock.schedule) / tabled : 1;
}

void SimulatedAssessor::close(const Outcome& outcome) {
  Work& work = *work_;
  const std::size_t fleets = work.design.shape.fleets;
  view_areas(outcome, work.areas);
  for (std::size_t area = 0; area < outcome.size(); ++area) {
    std::copy_n(outcome[area].rates, fleets, &work.last_rates[area * fleets]);
  }
  const YearData& data = work.sampler.draw(outcome, year_, *work.truth.kernels);
  work.estimator->add_year(work.knowledge.in_year(year_, work.areas, size_), data.catches);
  const std::size_t position = work.truth.past->size() + year_;
  const std::size_t lag = work.late.size();
  if (position >= lag) {
    work.estimator->add_observations(position - lag, lag > 0 ? work.late[position % lag] : data);
  }
  if (lag > 0) work.late[position % lag] = data;
  ++year_;
}

bool SimulatedAssessor::assess(const StockView& stock, const Indices& indices, bool is_due,
                               Estimate& estimate, double* record) {
  Work& work = *work_;
  bool converged = false;
  if (is_due) {
    for (std::size_t area = 0; area < work.areas.size(); ++area) {
      work.areas[area] = {&stock.schedule[area], stock.numbers[area],
                          &work.last_rates[area * work.design.shape.fleets]};
    }
    work.schedule.derive(work.design, work.knowledge.in_year(year_, work.areas, size_));
    converged = work.estimator->estimate(work.schedule, work.status);
    if (converged) believe(stock, indices, estimate);
  }
  record[channels_.unfished] = estimate.unfished;
  record[channels_.converged] = is_due ? static_cast<double>(converged) : kNone;
  record[channels_.failed] = is_due ? static_cast<double>(!converged) : kNone;
  return converged;
}

// Exploitable biomass keeps the definition in the assessors' model, so that a harvest rate means
// the same from year to year. The survey shares the totals among the areas.
void SimulatedAssessor::believe(const StockView& stock, const Indices& indices,
                                Estimate& estimate) {
  Work& work = *work_;
  const Shape& shape = work.design.shape;
  const PooledSchedule& pooled = work.knowledge.pooled();
  const double* numbers = work.status.numbers[0];
  const std::size_t directed = plan_->directed_fleet;
  estimate.total_spawning_biomass =
      stock.model.kernels->dot(numbers, work.schedule.inputs.spawning_weight[0], shape.sex_width());
  estimate.total_exploitable_biomass = 0;
  for (std::size_t cell = 0; cell < shape.width(); ++cell) {
    estimate.total_exploitable_biomass +=
        numbers[cell] * pooled.selectivity[directed][cell] * pooled.fleet_weight[directed][cell];
  }
  const std::vector<double>& surveyed = indices.setline_biomass;
  const double total = std::accumulate(surveyed.begin(), surveyed.end(), 0.0);
  for (std::size_t area = 0; area < surveyed.size(); ++area) {
    const double share =
        total > 0 ? surveyed[area] / total : 1 / static_cast<double>(surveyed.size());
    estimate.spawning_biomass[area] = share * estimate.total_spawning_biomass;
    estimate.exploitable_biomass[area] = share * estimate.total_exploitable_biomass;
  }
  estimate.unfished = work.status.unfished;
  estimate.dynamic_unfished = work.status.dynamic_unfished;

  work.belief.set_period(Belief::kThisYear, work.schedule, work.status);
  const std::size_t benchmark = work.knowledge.model().benchmark_period;
  work.schedule.derive(work.design, work.knowledge.in_period(benchmark, work.areas));
  work.belief.set_period(Belief::kBenchmark, work.schedule, work.status);
  work.belief.set_relative_rates(stock.model, work.areas);
  estimate.stock = work.belief.stock(work.status);
}

}  // namespace halibut::assessment
