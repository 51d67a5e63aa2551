// The catches that fishing at a target spawning potential ratio (SPR) would take from one view of
// the stock.
#ifndef HALIBUT_MANAGEMENT_RATE_ADVICE_H
#define HALIBUT_MANAGEMENT_RATE_ADVICE_H

#include <vector>

#include "dynamics/catch_solver.h"
#include "management/assessor.h"

namespace halibut {

class RateAdvice {
 public:
  RateAdvice(const Model& model, double max_f);

  // Finds the common factors on `rates` that leave the two SPRs under the model's benchmark inputs.
  void set_targets(const Model& model, const RelativeRates& rates, double spr, double ofl_spr);
  double target_factor() const { return target_factor_; }
  double ofl_factor() const { return ofl_factor_; }

  // The total catch at a factor; catches() then has its parts. `fixed` is null, or holds by area
  // and fleet the catches that replace a rate, and NaN for the others.
  double catch_at(const BelievedStock& stock, double factor, const double* fixed = nullptr);
  // Sets catches() to the parts of this total, at the rates' proportions.
  void divide(const BelievedStock& stock, double total);
  const std::vector<double>& catches() const { return catches_; }

 private:
  CatchSolver solver_;
  RelativeRates rates_;
  double target_factor_ = 0;
  double ofl_factor_ = 0;
  std::vector<Order> orders_;
  std::vector<double> catches_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_RATE_ADVICE_H
