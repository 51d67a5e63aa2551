#include "assessment/estimator.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace halibut::assessment {
namespace {

constexpr int kQuickSteps = 40;
constexpr int kPolishingSteps = 20;
constexpr double kPolished = 1e-14;
constexpr double kLightRate = 0.01;
// Beyond these the data have not fixed the size of the stock, and the search has only drifted.
constexpr double kLargestLogR0Variance = 4;
constexpr double kLeastRate = 1e-4;

}  // namespace

Refitter::Refitter(const Design& design, const SamplingPlan& plan, std::size_t most_years,
                   const Kernels& kernels, double tolerance)
    : design_(design),
      plan_(plan),
      tolerance_(tolerance),
      choice_(design),
      problem_(design, most_years),
      objective_(problem_, kernels),
      optimiser_(objective_),
      reader_(problem_),
      counts_(1, design.shape) {
  if (!(design.sigma >= Design::kLeastSigma)) {
    throw std::invalid_argument(
        "An assessment needs a recruitment `sigma` of at least 0.01 in every member of the "
        "ensemble. Give `simulated_assessment()` a `model` that has one.");
  }
}

void Refitter::restart(const YearInputs& unfished) {
  problem_.redesign(design_);
  problem_.restart(unfished);
  choice_.restart();
  is_warm_ = false;
}

void Refitter::add_year(const YearInputs& inputs, const std::vector<double>& catches) {
  problem_.add_year(inputs, catches.data());
  choice_.see(inputs);
}

// Assessors set aside the fish outside the ages that they give a source.
void Refitter::add_observations(std::size_t year, const YearData& data) {
  const Design& design = problem_.design;
  const Shape& shape = design.shape;
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    const Source& source = design.sources[index];
    const SamplingPlan::Effort& effort = plan_.sources[index];
    if (data.indices[index] > 0) {
      problem_.add_index(year, index, data.indices[index], effort.index_cv);
      choice_.note_index(index);
    }
    if (data.is_aged[index] == 0) continue;
    std::fill_n(counts_[0], shape.width(), 0.0);
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      const std::size_t first = shape.cell(sex, source.first_age);
      std::copy_n(data.counts[index] + first, source.last_age - source.first_age + 1,
                  counts_[0] + first);
    }
    const double kept =
        std::accumulate(counts_[0], counts_[1], 0.0) / static_cast<double>(effort.draws);
    if (!(kept > 0)) continue;
    problem_.add_ages({year, index, effort.sample_size * kept, 0, shape.ages - 1, true},
                      counts_[0]);
    choice_.note_ages(index);
  }
}

bool Refitter::estimate(const YearSchedule& next, Status& status) {
  choice_.see(next.inputs);
  if (choice_.revise(problem_.design)) {
    problem_.redesign(problem_.design);
    is_warm_ = false;
  }
  is_warm_ = search();
  if (is_warm_) reader_.read(objective_, next, status);
  return is_warm_;
}

double Refitter::highest_rate() const {
  const auto first = objective_.last().rates.begin();
  return *std::max_element(first, first + static_cast<std::ptrdiff_t>(problem_.catches.size()));
}

// The quick search nearly always serves. It is not trusted if it was long, on the level ground at a
// vast stock, or from a cold start on very precise or weak data. Then come the true Hessian, other
// starting points, and last the free rates. Those stay free for as long as the fits succeed.
bool Refitter::search() {
  const Optimiser::Effort rescue{3, 3, 200, tolerance_};
  const auto has_scale = [this] {
    return optimiser_.search().inverse_hessian[0] < kLargestLogR0Variance &&
           highest_rate() > kLeastRate;
  };
  if (!is_warm_) problem_.design.catch_sd = 0;
  problem_.settle();
  if (!is_warm_) optimiser_.start_at(kUsualCatchMultiple);
  const int quick_steps = std::max(kQuickSteps, static_cast<int>(problem_.size()));
  if (optimiser_.refit(quick_steps, tolerance_, is_warm_) && has_scale() &&
      highest_rate() > kLightRate &&
      (is_warm_ || (!problem_.is_precise() && optimiser_.is_scale_firm()))) {
    return true;
  }
  if (!(optimiser_.refine(rescue) && has_scale()) &&
      !(fit_or_free_rates(problem_, optimiser_, rescue) && has_scale())) {
    return false;
  }
  // Where a long search ends within its tolerance depends on rounding. The optimum does not.
  optimiser_.refit(kPolishingSteps, kPolished, true);
  return optimiser_.evaluate_here();
}

void OutsideFit::restart(const YearInputs& /*unfished*/) {
  for (auto* values : {&catches, &indices, &counts, &natural_mortality, &weight, &spawning_weight,
                       &source_weight, &selectivity}) {
    values->clear();
  }
}

void OutsideFit::add_year(const YearInputs& inputs, const std::vector<double>& reported) {
  const Shape& shape = design.shape;
  const std::size_t sources = design.sources.size();
  const std::size_t cells = shape.sexes * shape.ages;
  const auto append = [&](std::vector<double>& values, const Rows& rows, std::size_t count) {
    values.resize(values.size() + count * cells);
    rows.copy_unpadded(count, shape, &values[values.size() - count * cells]);
  };
  catches.insert(catches.end(), reported.begin(), reported.end());
  indices.resize(indices.size() + sources);
  counts.resize(counts.size() + sources * cells);
  append(natural_mortality, inputs.natural_mortality, 1);
  append(spawning_weight, inputs.spawning_weight, 1);
  append(source_weight, inputs.weight, sources);
  append(selectivity, inputs.selectivity, sources);
  weight.insert(weight.end(), source_weight.end() - static_cast<std::ptrdiff_t>(cells),
                source_weight.end());  // the survey weighs fish as the stock does
}

void OutsideFit::add_observations(std::size_t year, const YearData& data) {
  const std::size_t sources = design.sources.size();
  const std::size_t cells = design.shape.sexes * design.shape.ages;
  std::copy_n(data.indices.begin(), sources, &indices[year * sources]);
  double* first = &counts[year * sources * cells];
  data.counts.copy_unpadded(sources, design.shape, first);
  for (std::size_t source = 0; source < sources; ++source) {
    if (data.is_aged[source] == 0) std::fill_n(first + source * cells, cells, 0.0);
  }
}

bool OutsideFit::estimate(const YearSchedule& /*next*/, Status& status) {
  if (has_converged) status = answer;
  return has_converged;
}

}  // namespace halibut::assessment
