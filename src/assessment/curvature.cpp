// The optimiser's use of the true Hessian.
#include <Eigen/Cholesky>
#include <Eigen/Core>

#include <algorithm>

#include "assessment/optimiser.h"

namespace halibut::assessment {

// The Hessian by central differences of the gradient. Where it is not positive definite, its
// diagonal is raised until it is, and the result is false.
bool Optimiser::take_true_curvature() {
  constexpr double kStep = 1e-6;
  const auto size = static_cast<Eigen::Index>(search_.size);
  const Eigen::Map<Eigen::VectorXd> above(trial_gradient_.data(), size);
  const Eigen::Map<Eigen::VectorXd> below(product_.data(), size);
  Eigen::MatrixXd hessian(size, size);
  trial_ = search_.point;
  for (Eigen::Index index = 0; index < size; ++index) {
    trial_[index] = search_.point[index] + kStep;
    const bool has_above = objective_.gradient_only(trial_.data(), trial_gradient_.data());
    trial_[index] = search_.point[index] - kStep;
    const bool has_below = objective_.gradient_only(trial_.data(), product_.data());
    trial_[index] = search_.point[index];
    if (!has_above || !has_below) return false;
    hessian.col(index) = (above - below) / (2 * kStep);
  }
  evaluations_ += 2 * static_cast<int>(size);
  if (!hessian.allFinite()) return false;
  hessian = ((hessian + hessian.transpose()) / 2).eval();

  const Eigen::Map<Eigen::VectorXd> rough(search_.rough_curvature.data(), size);
  Eigen::LLT<Eigen::MatrixXd> factor(hessian);
  const bool definite = factor.info() == Eigen::Success;
  for (double damping = 1e-4; factor.info() != Eigen::Success; damping *= 4) {
    hessian.diagonal() += damping * rough;
    factor.compute(hessian);
  }
  for (Eigen::Index index = 0; index < size; ++index) {
    const Eigen::VectorXd unit = Eigen::VectorXd::Unit(size, index);
    const Eigen::VectorXd row = factor.solve(unit);
    std::copy_n(row.data(), size, &search_.inverse_hessian[index * search_.stride]);
  }
  return definite;
}

}  // namespace halibut::assessment
