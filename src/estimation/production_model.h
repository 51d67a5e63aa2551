// Surplus production with lognormal observation error:
//   B[t + 1] = B[t] + r K g(B[t] / K) - C[t],   log cpue[t] = log(q B[t]) + error,
// with g(b) = b (1 - b) for Schaefer and -b log b for Fox, and B[1] = depletion * K.
#ifndef HALIBUT_ESTIMATION_PRODUCTION_MODEL_H
#define HALIBUT_ESTIMATION_PRODUCTION_MODEL_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "estimation/minimise.h"

namespace halibut {

// A point holds the logarithms of these.
enum ProductionParameter { kGrowthRate, kCapacity, kCatchability, kDepletion };

struct ProductionCurve {
  bool fox = false;

  double growth(double b) const { return fox ? -b * std::log(b) : b * (1 - b); }
  double slope(double b) const { return fox ? -std::log(b) - 1 : 1 - 2 * b; }
  double peak() const { return fox ? std::exp(-1.0) : 0.5; }  // B / K at MSY
};

// B / K at the start of each year and after the last. Once the stock is gone it stays at zero.
inline std::vector<double> relative_biomass(ProductionCurve curve, const Eigen::VectorXd& point,
                                            const std::vector<double>& catches) {
  const double r = std::exp(point[kGrowthRate]);
  const double k = std::exp(point[kCapacity]);
  std::vector<double> b(catches.size() + 1, 0.0);
  b[0] = std::exp(point[kDepletion]);
  for (std::size_t t = 0; t < catches.size() && b[t] > 0; ++t) {
    b[t + 1] = std::max(0.0, b[t] + r * curve.growth(b[t]) - catches[t] / k);
  }
  return b;
}

struct ProductionData {
  ProductionCurve curve;
  std::vector<double> catches;
  std::vector<double> log_cpue;  // NaN in years without
  Eigen::Vector4d lower;         // bounds of a point; equal for a fixed parameter
  Eigen::Vector4d upper;
};

// The logarithm of a reported quantity, less a constant: a weighted sum of the parameters and of
// log(B / K) in the last year.
struct ProductionQuantity {
  Eigen::Vector4d weights = Eigen::Vector4d::Zero();
  double final_weight = 0;

  double at(const Eigen::VectorXd& point, const std::vector<double>& b) const {
    return weights.dot(point) + final_weight * std::log(b[b.size() - 2]);
  }
};

// With the error variance at its best value, the likelihood rises as the sum of squared log
// residuals falls. That sum is minimised, since it stays finite for data without noise.
// A profile adds one more residual, which pulls a quantity toward a target.
class ProductionSquares {
 public:
  explicit ProductionSquares(const ProductionData& data) : data_(data) {}

  void pull(const ProductionQuantity& quantity, double target, double strength) {
    quantity_ = quantity;
    target_ = target;
    strength_ = strength;
  }

  double value(const Eigen::VectorXd& point) const {
    const std::vector<double> b = relative_biomass(data_.curve, point, data_.catches);
    if (!(b.back() > 0)) return kInfinity;
    double sum = std::pow(strength_ * (target_ - quantity_.at(point, b)), 2);
    for (std::size_t t = 0; t < data_.catches.size(); ++t) {
      if (!std::isnan(data_.log_cpue[t])) sum += std::pow(residual(point, b, t), 2);
    }
    return sum;
  }

  static double negligible(double value) { return 1e-12 * value + 1e-26; }

  // Gauss-Newton, with the derivatives of B / K carried forward beside it.
  Quadratic expand(const Eigen::VectorXd& point) {
    const std::vector<double> b = relative_biomass(data_.curve, point, data_.catches);
    const double r = std::exp(point[kGrowthRate]);
    const double k = std::exp(point[kCapacity]);
    Eigen::Vector4d gradient = Eigen::Vector4d::Zero();
    Eigen::Matrix4d hessian = Eigen::Matrix4d::Zero();
    const auto add = [&](double error, const Eigen::Vector4d& derivatives) {
      gradient -= 2 * error * derivatives;
      hessian += 2 * derivatives * derivatives.transpose();
    };
    const Eigen::Vector4d direct =
        Eigen::Vector4d::Unit(kCapacity) + Eigen::Vector4d::Unit(kCatchability);
    Eigen::Vector4d db = b[0] * Eigen::Vector4d::Unit(kDepletion);
    for (std::size_t t = 0; t < data_.catches.size(); ++t) {
      final_derivatives_ = db / b[t];
      if (!std::isnan(data_.log_cpue[t])) add(residual(point, b, t), direct + final_derivatives_);
      db *= 1 + r * data_.curve.slope(b[t]);
      db[kGrowthRate] += r * data_.curve.growth(b[t]);
      db[kCapacity] += data_.catches[t] / k;
    }
    add(strength_ * (target_ - quantity_.at(point, b)),
        strength_ * (quantity_.weights + quantity_.final_weight * final_derivatives_));
    return {gradient, hessian, Eigen::Vector4d::Ones(), data_.lower - point, data_.upper - point};
  }

  Eigen::VectorXd moved(const Eigen::VectorXd& point, const Eigen::VectorXd& step) const {
    return (point + step).cwiseMax(data_.lower).cwiseMin(data_.upper);
  }

  // Of log(B / K) in the last year, at the point last expanded.
  const Eigen::Vector4d& final_derivatives() const { return final_derivatives_; }

  // The point with q at its best value for the other parameters.
  Eigen::VectorXd with_best_catchability(Eigen::VectorXd point) const {
    const std::vector<double> b = relative_biomass(data_.curve, point, data_.catches);
    double sum = 0;
    double count = 0;
    for (std::size_t t = 0; t < data_.catches.size(); ++t) {
      if (std::isnan(data_.log_cpue[t])) continue;
      sum += residual(point, b, t);
      count += 1;
    }
    point[kCatchability] += sum / count;
    return point;
  }

 private:
  double residual(const Eigen::VectorXd& point, const std::vector<double>& b, std::size_t t) const {
    return data_.log_cpue[t] - point[kCatchability] - point[kCapacity] - std::log(b[t]);
  }

  const ProductionData& data_;
  ProductionQuantity quantity_;
  double target_ = 0;
  double strength_ = 0;
  Eigen::Vector4d final_derivatives_ = Eigen::Vector4d::Zero();
};

}  // namespace halibut

#endif  // HALIBUT_ESTIMATION_PRODUCTION_MODEL_H
