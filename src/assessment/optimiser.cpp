#include "assessment/optimiser.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace halibut::assessment {
namespace {

void clear(Values& values) { std::fill(values.begin(), values.end(), 0.0); }

}  // namespace

Search::Search(const Problem& problem)
    : stride(padded(problem.most_parameters())),
      point(stride),
      inverse_hessian(stride * stride),
      rough_curvature(stride) {}

Optimiser::Optimiser(Objective& objective, std::function<void()> pause)
    : objective_(objective), pause_(std::move(pause)) {}

double Optimiser::evaluate(const Values& point, Values& gradient) {
  ++evaluations_;
  if (pause_) pause_();
  if (uses_values_) return objective_(point.data(), gradient.data());
  return objective_.gradient_only(point.data(), gradient.data()) ? 0 : HUGE_VAL;
}

bool Optimiser::evaluate_here() {
  for (Values* values : {&gradient_, &trial_, &trial_gradient_, &direction_, &product_})
    clear(*values);
  value_ = evaluate(search_.point, gradient_);
  return std::isfinite(value_);
}

// From a stock that the catches wipe out, a search ends wherever rounding takes it.
void Optimiser::start_at(double catch_multiple) {
  constexpr int kMostRaises = 20;
  const Problem& problem = objective_.problem();
  if (search_.stride != padded(problem.most_parameters())) {
    search_ = Search(problem);
    gradient_ = trial_ = trial_gradient_ = direction_ = product_ = update_a_ = update_b_ =
        search_.point;
  }
  clear(search_.point);
  clear(search_.inverse_hessian);
  search_.size = 0;
  search_.years = problem.years();
  follow_problem();
  objective_.forget();
  double* point = search_.point.data();
  problem.starting_point(catch_multiple, point);
  for (int raise = 0; !objective_.follow_catches(point, 0) && raise < kMostRaises; ++raise) {
    ++point[Parameters::kLogR0];
  }
  const Values& ridge = problem.ridge;
  for (std::size_t index = 0; index < search_.size; ++index) {
    double* row = &search_.inverse_hessian[index * search_.stride];
    objective_.kernels().add_multiple(row, ridge[index], ridge.data(), padded(search_.size), row);
  }
}

// New data make the recent deviations better known, so each row and column of the inverse Hessian
// shrinks as the rough curvature grows. A new deviation starts at 0, and a new rate at the one that
// takes its catch. They are correlated with nothing.
void Optimiser::follow_problem() {
  const Problem& problem = objective_.problem();
  const Kernels& kernels = objective_.kernels();
  const Values& curvature = problem.rough_curvature;
  Values& scale = product_;
  clear(scale);
  for (std::size_t index = 0; index < search_.size; ++index) {
    scale[index] = std::sqrt(search_.rough_curvature[index] / curvature[index]);
    search_.point[index] += problem.adjustment[index] - search_.adjustment[index];
  }
  const std::size_t cells = padded(search_.size);
  for (std::size_t index = 0; index < problem.size(); ++index) {
    double* row = &search_.inverse_hessian[index * search_.stride];
    if (index < search_.size) {
      kernels.multiply(row, scale.data(), cells, row);
      kernels.add_multiple(row, scale[index] - 1, row, cells, row);
    } else {
      row[index] = 1 / curvature[index];
    }
    search_.rough_curvature[index] = curvature[index];
  }
  search_.adjustment = problem.adjustment;
  search_.size = problem.size();
  if (problem.design.has_free_rates() && search_.years < problem.years()) {
    objective_.follow_catches(search_.point.data(), search_.years);
  }
  search_.years = problem.years();
}

// Backtracks until the objective falls. Returns the length of the step, or 0 if none will do.
double Optimiser::search_line(double slope) {
  constexpr double kLongestMove = 0.5;  // in any parameter; longer steps often wipe out the stock
  constexpr double kLeastFall = 1e-4;
  constexpr int kMostTrials = 30;
  const std::size_t cells = padded(search_.size);
  double longest = kLongestMove;
  for (std::size_t index = 0; index < search_.size; ++index) {
    longest = std::max(longest, std::abs(direction_[index]));
  }
  const double rounding = 1e-13 * (std::abs(value_) + std::abs(objective_.problem().saturated));
  double length = kLongestMove / longest;
  for (int trial = 0; trial < kMostTrials; ++trial) {
    objective_.kernels().add_multiple(search_.point.data(), -length, direction_.data(), cells,
                                      trial_.data());
    trial_value_ = evaluate(trial_, trial_gradient_);
    double rise = trial_value_ - value_;
    if (!uses_values_) {  // the trapezium rule, which is exact for a parabola
      rise -= length *
              (slope + objective_.kernels().dot(trial_gradient_.data(), direction_.data(), cells)) /
              2;
    }
    if (rise <= rounding - kLeastFall * length * slope) return length;
    // The minimum of the parabola through what is known, kept within reason.
    const double share = std::isfinite(rise) ? length * slope / (2 * (rise + length * slope)) : 0;
    length *= std::clamp(share, 0.1, 0.5);
  }
  return 0;
}

// With step s, change of gradient y and h = H^-1 y, BFGS adds s b' + b s' to the inverse Hessian,
// where b = ((1 + y'h / s'y) s / 2 - h) / s'y. The addition waits for the next pass over the
// matrix.
bool Optimiser::descend(int steps, double tolerance) {
  const Kernels& kernels = objective_.kernels();
  const std::size_t size = search_.size;
  const std::size_t cells = padded(size);
  const auto dot = [&](const Values& a, const Values& b) {
    return kernels.dot(a.data(), b.data(), cells);
  };
  const auto multiply = [&](const Values& values, Values& product) {
    objective_.loops().update_and_multiply(search_.inverse_hessian.data(), size, search_.stride,
                                           update_a_.data(), update_b_.data(), values.data(),
                                           product.data());
    clear(update_a_);
    clear(update_b_);
  };
  // An inverse Hessian that has shrunk too far must not hide a large gradient.
  const auto level = [&] {
    constexpr double kAllowance = 100;
    for (std::size_t index = 0; index < size; ++index) {
      const double square = gradient_[index] * gradient_[index];
      if (!(square <= kAllowance * tolerance * search_.rough_curvature[index])) return false;
    }
    const double along = dot(gradient_, objective_.problem().ridge);
    return along * along <= tolerance;
  };

  clear(update_a_);
  clear(update_b_);
  multiply(gradient_, direction_);
  for (int step = 0;; ++step) {
    const double slope = dot(gradient_, direction_);
    if (slope >= 0 && slope < tolerance && level()) return true;
    if (step == steps || !(slope > 0)) return false;
    const double length = search_line(slope);
    if (length == 0) return false;
    std::swap(search_.point, trial_);
    std::swap(gradient_, trial_gradient_);
    value_ = trial_value_;
    multiply(gradient_, product_);

    Values& change = trial_gradient_;
    Values& moved = trial_;
    for (std::size_t index = 0; index < size; ++index) {
      change[index] = gradient_[index] - change[index];
      moved[index] = product_[index] - direction_[index];
    }
    const double curvature = -length * dot(direction_, change);
    if (curvature > 1e-8 * length * slope) {
      const double inverse = 1 / curvature;
      const double along = (1 + dot(change, moved) * inverse) / 2;
      for (std::size_t index = 0; index < size; ++index) {
        update_a_[index] = -length * direction_[index];
        update_b_[index] = (along * update_a_[index] - moved[index]) * inverse;
      }
    }
    kernels.add_multiple(product_.data(), dot(update_b_, gradient_), update_a_.data(), cells,
                         direction_.data());
    kernels.add_multiple(direction_.data(), dot(update_a_, gradient_), update_b_.data(), cells,
                         direction_.data());
  }
}

bool Optimiser::refine(const Effort& effort) {
  uses_values_ = true;
  follow_problem();
  if (!evaluate_here()) return false;
  bool converged = false;
  for (int round = 0; round < effort.rounds && !converged; ++round) {
    descend(effort.steps, effort.tolerance / 10);
    converged = take_true_curvature() && descend(0, effort.tolerance);
  }
  evaluate_here();
  return converged;
}

bool Optimiser::fit(const Effort& effort) {
  constexpr std::array<double, 4> kCatchMultiples{kUsualCatchMultiple, 10, 200, 4};
  constexpr double kSameValue = 0.01;
  double best_value = HUGE_VAL;
  bool best_converged = false;
  starts_agreeing_ = 0;
  const std::size_t starts = std::min<std::size_t>(effort.starts, kCatchMultiples.size());
  for (std::size_t start = 0; start < starts; ++start) {
    starts_tried_ = static_cast<int>(start) + 1;
    start_at(kCatchMultiples[start]);
    const bool converged = refine(effort);
    // A lower point counts even if the search stalled there: the other is then no optimum.
    const bool lower = value_ < best_value - kSameValue;
    const bool same = std::abs(value_ - best_value) <= kSameValue;
    starts_agreeing_ = lower ? 1 : starts_agreeing_ + static_cast<int>(same);
    if (start == 0 || lower || (same && converged && !best_converged)) {
      best_ = search_;
      best_value = std::isfinite(value_) ? value_ : HUGE_VAL;
      best_converged = converged;
    }
  }
  search_ = best_;
  evaluate_here();
  return best_converged;
}

bool Optimiser::is_scale_firm() {
  constexpr double kStep = 1e-3;
  constexpr std::size_t kScale = Parameters::kLogR0;
  trial_ = search_.point;
  trial_[kScale] += kStep;
  const bool is_possible = std::isfinite(evaluate(trial_, trial_gradient_));
  const double curvature = (trial_gradient_[kScale] - gradient_[kScale]) / kStep;
  objective_.gradient_only(search_.point.data(), nullptr);
  return is_possible && curvature >= search_.rough_curvature[kScale];
}

bool Optimiser::refit(int steps, double tolerance, bool is_near) {
  constexpr double kNear = 100;
  uses_values_ = !is_near;
  follow_problem();
  if (!evaluate_here() || (!is_near && !descend(steps, kNear))) return false;
  uses_values_ = false;
  value_ = 0;
  return descend(steps, tolerance);
}

bool fit_or_free_rates(Problem& problem, Optimiser& optimiser, const Optimiser::Effort& effort) {
  constexpr double kCatchSd = 0.01;
  if (optimiser.fit(effort)) return true;
  if (problem.design.has_free_rates()) return false;
  problem.design.catch_sd = kCatchSd;
  problem.settle();
  return optimiser.fit(effort);
}

void follow_variances(Problem& problem, Optimiser& optimiser, const Optimiser::Effort& effort) {
  constexpr int kMostRounds = 20;
  constexpr double kSettled = 1e-3;
  Search& search = optimiser.search();
  for (int round = 0; round < kMostRounds; ++round) {
    const Search before = search;
    double largest = 0;
    for (std::size_t index = problem.parameters.leading.size(); index < search.size; ++index) {
      if (problem.prior_precision[index] == 0) continue;
      const double variance = search.inverse_hessian[index * (search.stride + 1)];
      problem.adjustment[index] = std::max(0.0, 1 / problem.prior_precision[index] - variance) / 2;
      largest = std::max(largest, std::abs(problem.adjustment[index] - before.adjustment[index]));
    }
    if (largest > kSettled && optimiser.refine(effort)) continue;
    problem.adjustment = before.adjustment;
    search = before;
    break;
  }
  optimiser.evaluate_here();
}

}  // namespace halibut::assessment
