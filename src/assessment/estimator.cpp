#include "assessment/estimator.h"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace halibut::assessment {
namespace {

// A fit ends within about 0.03 standard errors of its optimum.
constexpr double kTolerance = 1e-3;
constexpr int kQuickSteps = 400;
constexpr Optimiser::Effort kRescue{3, 3, 200, kTolerance, false};
// Beyond this the data have not fixed the size of the stock, and the search has only drifted.
constexpr double kLargestLogR0Variance = 4;

}  // namespace

Refitter::Refitter(const Design& design, const SamplingPlan& plan, std::size_t most_years,
                   const Kernels& kernels)
    : plan_(plan),
      problem_(design, most_years),
      objective_(problem_, kernels),
      optimiser_(objective_),
      reader_(problem_),
      counts_(1, design.shape) {
  if (!(design.sigma >= 0.01)) {
    throw std::invalid_argument(
        "An assessment needs a recruitment `sigma` of at least 0.01 in every member of the "
        "ensemble. "
        "Give `simulated_assessment()` a `model` that has one.");
  }
}

void Refitter::restart(const YearInputs& unfished) {
  problem_.restart(unfished);
  is_warm_ = false;
}

// Assessors set aside the fish outside the ages that they give a source.
void Refitter::add_year(const YearInputs& inputs, const YearData& data) {
  const Design& design = problem_.design;
  const Shape& shape = design.shape;
  problem_.add_year(inputs, data.catches.data());
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    const Source& source = design.sources[index];
    const SamplingPlan::Effort& effort = plan_.sources[index];
    if (data.indices[index] > 0) problem_.add_index(index, data.indices[index], effort.index_cv);
    if (data.is_aged[index] == 0) continue;
    std::fill_n(counts_[0], shape.width(), 0.0);
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      const std::size_t first = shape.cell(sex, source.first_age);
      std::copy_n(data.counts[index] + first, source.last_age - source.first_age + 1,
                  counts_[0] + first);
    }
    const double kept =
        std::accumulate(counts_[0], counts_[1], 0.0) / static_cast<double>(effort.draws);
    if (kept > 0)
      problem_.add_ages({index, effort.sample_size * kept, 0, shape.ages - 1, true}, counts_[0]);
  }
}

// The quick search nearly always serves. The true Hessian and other starting points are the rescue.
bool Refitter::estimate(const YearSchedule& next, Status& status) {
  const auto has_scale = [this] {
    return optimiser_.search().inverse_hessian[0] < kLargestLogR0Variance;
  };
  if (!is_warm_) optimiser_.start_at(kUsualCatchMultiple);
  is_warm_ = (optimiser_.refit(kQuickSteps, kTolerance, is_warm_) && has_scale()) ||
             (optimiser_.refine(kRescue) && has_scale()) ||
             (optimiser_.fit(kRescue) && has_scale());
  if (is_warm_) reader_.read(objective_, next, status);
  return is_warm_;
}

void OutsideFit::restart(const YearInputs& /*unfished*/) {
  for (auto* values :
       {&catches, &indices, &counts, &natural_mortality, &weight, &spawning_weight}) {
    values->clear();
  }
}

void OutsideFit::add_year(const YearInputs& inputs, const YearData& data) {
  const Shape& shape = design_.shape;
  const auto append = [&](std::vector<double>& values, const double* row) {
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      values.insert(values.end(), row + shape.cell(sex, 0), row + shape.cell(sex, shape.ages));
    }
  };
  catches.insert(catches.end(), data.catches.begin(), data.catches.end());
  indices.insert(indices.end(), data.indices.begin(), data.indices.end());
  for (std::size_t source = 0; source < design_.sources.size(); ++source) {
    if (data.is_aged[source] != 0) {
      append(counts, data.counts[source]);
    } else {
      counts.resize(counts.size() + shape.sexes * shape.ages);
    }
  }
  append(natural_mortality, inputs.natural_mortality[0]);
  append(weight, inputs.weight[shape.fleets]);
  append(spawning_weight, inputs.spawning_weight[0]);
}

bool OutsideFit::estimate(const YearSchedule& /*next*/, Status& status) {
  if (has_converged) status = answer;
  return has_converged;
}

}  // namespace halibut::assessment
