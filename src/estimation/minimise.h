// Damped Newton steps within bounds. R's optimisers cannot be called from threads.
#ifndef HALIBUT_ESTIMATION_MINIMISE_H
#define HALIBUT_ESTIMATION_MINIMISE_H

#include <Eigen/Cholesky>
#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

namespace halibut {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// An objective near a point, as a function of the step from it.
struct Quadratic {
  Eigen::VectorXd gradient;
  Eigen::MatrixXd hessian;
  Eigen::VectorXd scale;  // damping adds a multiple of this to the Hessian's diagonal
  Eigen::VectorXd lower;  // bounds of the step: lower <= 0 <= upper
  Eigen::VectorXd upper;

  double decrease(const Eigen::VectorXd& step) const {
    return -step.dot(gradient + 0.5 * hessian * step);
  }

  // The coordinates that the gradient does not press against a bound.
  std::vector<Eigen::Index> movable() const {
    std::vector<Eigen::Index> indices;
    for (Eigen::Index k = 0; k < gradient.size(); ++k) {
      if (gradient[k] > 0 ? lower[k] < 0 : upper[k] > 0) indices.push_back(k);
    }
    return indices;
  }

  Eigen::MatrixXd damped(const std::vector<Eigen::Index>& indices, double damping) const {
    const auto size = static_cast<Eigen::Index>(indices.size());
    Eigen::MatrixXd block(size, size);
    for (Eigen::Index b = 0; b < size; ++b) {
      for (Eigen::Index a = 0; a < size; ++a) block(a, b) = hessian(indices[a], indices[b]);
      block(b, b) += damping * scale[indices[b]];
    }
    return block;
  }

  // Solves (H + damping * scale) step = -gradient. A coordinate that would cross its bound stops
  // there and the rest are solved again. Empty if the matrix is not positive definite.
  std::optional<Eigen::VectorXd> step(double damping) const {
    Eigen::VectorXd result = Eigen::VectorXd::Zero(gradient.size());
    for (std::vector<Eigen::Index> free = movable(); !free.empty();) {
      const Eigen::LLT<Eigen::MatrixXd> factor(damped(free, damping));
      if (factor.info() != Eigen::Success) return std::nullopt;
      Eigen::VectorXd move(factor.rows());
      for (Eigen::Index a = 0; a < move.size(); ++a) {
        move[a] = -gradient[free[a]] - hessian.col(free[a]).dot(result);
      }
      move = factor.solve(move).eval();
      if (!move.allFinite()) return std::nullopt;
      std::vector<Eigen::Index> inside;
      for (Eigen::Index a = 0; a < move.size(); ++a) {
        const Eigen::Index k = free[a];
        result[k] = std::clamp(move[a], lower[k], upper[k]);
        if (result[k] == move[a]) inside.push_back(k);
      }
      if (inside.size() == free.size()) break;
      for (const Eigen::Index k : inside) result[k] = 0;
      free = std::move(inside);
    }
    return result;
  }
};

struct Minimum {
  Eigen::VectorXd point;
  double value = kInfinity;
  bool converged = false;
};

// A problem has
//   value(point)        the objective, infinite where the point is impossible;
//   expand(point)       its Quadratic there;
//   moved(point, step)  the point that a step in the last expansion's coordinates leads to;
//   negligible(value)   a fall in the objective that is not worth another step.
template <typename Problem>
Minimum minimise(Problem& problem, const Eigen::VectorXd& start) {
  constexpr int kMostTrials = 1000;
  constexpr double kLeastDamping = 1e-12;
  constexpr double kLightDamping = 1e-6;
  constexpr double kMostDamping = 1e15;
  constexpr double kRoundingAllowance = 1e6;

  Minimum best{start, problem.value(start), false};
  if (!std::isfinite(best.value)) return best;
  Quadratic local = problem.expand(best.point);
  double damping = kLightDamping;
  for (int trial = 0; trial < kMostTrials && damping < kMostDamping; ++trial) {
    const std::optional<Eigen::VectorXd> step = local.step(damping);
    if (!step) {
      damping *= 10;
      continue;
    }
    if (std::abs(local.decrease(*step)) <= problem.negligible(best.value)) {
      best.converged = damping <= kLightDamping;
      break;
    }
    Eigen::VectorXd point = problem.moved(best.point, *step);
    const double value = problem.value(point);
    if (value < best.value) {
      // Steps that fall well short of the promise zigzag across a valley unless damped.
      const bool trusted = best.value - value > 0.25 * local.decrease(*step);
      damping = trusted ? std::max(damping / 5, kLeastDamping) : damping * 2;
      best.point = std::move(point);
      best.value = value;
      local = problem.expand(best.point);
    } else {
      damping *= 10;
    }
  }
  // Heavy damping also makes steps small, so the verdict rests on a nearly undamped one.
  if (!best.converged) {
    const std::optional<Eigen::VectorXd> step = local.step(kLightDamping);
    best.converged = step && std::abs(local.decrease(*step)) <=
                                 kRoundingAllowance * problem.negligible(best.value);
  }
  return best;
}

}  // namespace halibut

#endif  // HALIBUT_ESTIMATION_MINIMISE_H
