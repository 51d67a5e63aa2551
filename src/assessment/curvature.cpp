// The optimiser's use of the true Hessian.
#include <Eigen/Cholesky>
#include <Eigen/Core>

#include <algorithm>
#include <cmath>

#include "assessment/optimiser.h"

namespace halibut::assessment {

// One column of the Hessian, by central differences of the gradient.
bool Optimiser::difference_gradient(std::size_t index, double step, double* column) {
  if (pause_) pause_();
  evaluations_ += 2;
  const double above = trial_[index] = search_.point[index] + step;
  const bool has_above = objective_.gradient_only(trial_.data(), trial_gradient_.data());
  const double below = trial_[index] = search_.point[index] - step;
  const bool has_below = objective_.gradient_only(trial_.data(), product_.data());
  trial_[index] = search_.point[index];
  for (std::size_t row = 0; row < search_.size; ++row) {
    column[row] = (trial_gradient_[row] - product_[row]) / (above - below);
  }
  return has_above && has_below;
}

// Heavy fishing makes the objective so sharp in some parameters that the usual step is too long.
// Those take a small share of their standard error, given the others. Where the Hessian is not
// positive definite, its diagonal is raised until it is, and the result is false.
bool Optimiser::take_true_curvature() {
  constexpr double kUsualStep = 1e-6;
  constexpr double kShortestStep = 1e-10;
  constexpr double kShareOfError = 1e-4;
  const auto size = static_cast<Eigen::Index>(search_.size);
  Eigen::MatrixXd hessian(size, size);
  trial_ = search_.point;
  for (Eigen::Index index = 0; index < size; ++index) {
    double* column = hessian.col(index).data();
    if (!difference_gradient(index, kUsualStep, column)) return false;
    const double step = std::max(kShortestStep, kShareOfError / std::sqrt(std::abs(column[index])));
    if (step < kUsualStep / 10 && !difference_gradient(index, step, column)) return false;
  }
  if (!hessian.allFinite()) return false;
  hessian = ((hessian + hessian.transpose()) / 2).eval();

  const Eigen::Map<Eigen::VectorXd> rough(search_.rough_curvature.data(), size);
  Eigen::LLT<Eigen::MatrixXd> factor(hessian);
  const bool definite = factor.info() == Eigen::Success;
  for (double damping = 1e-4; factor.info() != Eigen::Success; damping *= 4) {
    if (pause_) pause_();
    hessian.diagonal() += damping * rough;
    factor.compute(hessian);
  }
  for (Eigen::Index index = 0; index < size; ++index) {
    if (pause_) pause_();
    const Eigen::VectorXd unit = Eigen::VectorXd::Unit(size, index);
    const Eigen::VectorXd row = factor.solve(unit);
    std::copy_n(row.data(), size, &search_.inverse_hessian[index * search_.stride]);
  }
  return definite;
}

}  // namespace halibut::assessment
