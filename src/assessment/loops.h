// The objective and its gradient, written once for any number of lanes. Each processor's file
// includes this after objective.h and the library headers, with HALIBUT_LANES set.
#ifndef HALIBUT_ASSESSMENT_LOOPS_H
#define HALIBUT_ASSESSMENT_LOOPS_H

// Each of these builds on those before it.
// clang-format off
#include "kernels/vector_loops.h"
#include "assessment/selectivity_loops.h"
#include "assessment/free_rate_loops.h"
#include "assessment/pope_loops.h"
#include "assessment/baranov_loops.h"
#include "assessment/stock_loops.h"
#include "assessment/adjoint_loops.h"
#include "assessment/data_loops.h"
// clang-format on

namespace halibut::assessment {
namespace {

inline void clear(double* values, std::size_t cells) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) store(values + cell, Vector{});
}

// The normal priors start the gradient. Gives the deviations' multipliers too.
inline void apply_priors(const Problem& problem, const double* point, Evaluation& now,
                         double* gradient) {
  const double* mean = problem.prior_mean.data();
  const double* precision = problem.prior_precision.data();
  const double* adjustment = problem.adjustment.data();
  double* multipliers = now.multipliers.data();
  const std::size_t size = problem.size();
  Vector squares{};
  for (std::size_t index = 0; index < size; index += kLanes) {
    const Vector miss = load(point + index) - load(mean + index);
    squares += load(precision + index) * miss * miss;
    if (gradient != nullptr) store(gradient + index, load(precision + index) * miss);
    store(multipliers + index, exponential(load(point + index) - load(adjustment + index)));
  }
  for (std::size_t index = 0; index < problem.parameters.leading.size(); ++index) {
    const double miss = point[index] - mean[index];
    now.parts.priors += precision[index] * miss * miss / 2;
  }
  now.parts.recruitment = sum_lanes(squares) / 2 - now.parts.priors;
}

inline double evaluate(const Problem& problem, const double* point, Evaluation& now,
                       double* gradient, bool needs_value) {
  const Design& design = problem.design;
  now.parts = ObjectiveParts();
  apply_priors(problem, point, now, gradient);
  now.r0 = std::exp(point[Parameters::kLogR0]);
  now.initial_rate = design.initial == Design::Initial::kFished
                         ? 1 / (1 + std::exp(-point[Parameters::kInitialRate]))
                         : 0;
  set_selectivity(problem, point, now);
  if (!start_stock(problem, now) || !project_stock(problem, point, now)) return HUGE_VAL;
  fit_catches(problem, now);
  set_visits(problem, now);
  if (!fit_indices(problem, now) || !expect_ages(problem, now)) return HUGE_VAL;
  if (needs_value) fit_ages(problem, now);
  if (gradient == nullptr) return now.parts.total();

  const std::size_t width = design.shape.width();
  clear(now.selectivity_slope[0], design.sources.size() * width);
  clear(now.numbers_slope[0], (problem.years() + 1) * width + kLanes);
  if (problem.sees_within_year || design.is_baranov()) {
    clear(now.log_survival_slope[0], problem.years() * width);
  }
  for (std::size_t year = 0; year < problem.years(); ++year) now.log_spawning_slope[year] = 0;
  ages_adjoint(problem, now);
  indices_adjoint(problem, now);
  project_stock_adjoint(problem, now, gradient);
  selectivity_adjoint(problem, point, now, gradient);
  return now.parts.total();
}

// One pass over the matrix does both jobs, since it is too large for the fastest cache.
inline void update_and_multiply(double* matrix, std::size_t size, std::size_t stride,
                                const double* a, const double* b, const double* values,
                                double* product) {
  for (std::size_t row = 0; row < size; ++row, matrix += stride) {
    const double a_row = a[row];
    const double b_row = b[row];
    Vector sum{};
    for (std::size_t cell = 0; cell < size; cell += kLanes) {
      const Vector entries = load(matrix + cell) + a_row * load(b + cell) + b_row * load(a + cell);
      store(matrix + cell, entries);
      sum += entries * load(values + cell);
    }
    product[row] = sum_lanes(sum);
  }
}

constexpr AssessmentLoops vector_loops() { return {evaluate, update_and_multiply}; }

}  // namespace
}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_LOOPS_H
