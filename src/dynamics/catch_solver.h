// The fishing rates at which the fleets of one area take their targets together.
#ifndef HALIBUT_DYNAMICS_CATCH_SOLVER_H
#define HALIBUT_DYNAMICS_CATCH_SOLVER_H

#include <cstddef>
#include <vector>

#include "dynamics/mortality.h"
#include "support/orders.h"

namespace halibut {

class CatchSolver {
 public:
  enum class Status { kMet, kCapped, kFailed };

  // No target drives a fleet past `max_f`. Under discrete timings that is a harvest rate of
  // 1 - exp(-max_f), which also bounds the share that all fleets take from one sex and age.
  CatchSolver(const Model& model, double max_f);

  // Turns to another model of the same shape.
  void bind(const Model& model);

  // Drops the memory of the last solution, from which the next solve otherwise starts.
  void forget();

  // `orders` has one entry for each fleet.
  Status solve(const AreaSchedule& area, const double* numbers, const Order* orders);

  const YearMortality& mortality() const { return mortality_; }
  double rate(std::size_t fleet) const { return rates_[fleet]; }
  double dead_catch(std::size_t fleet) const { return catches_[fleet]; }
  double max_rate() const { return max_rate_; }
  bool capped(std::size_t fleet) const { return capped_[fleet] != 0; }
  // A view of the last solution, for these arguments of solve().
  AreaOutcome outcome(const AreaSchedule& area, const double* numbers) const {
    return {&area,         numbers,        mortality_.survival(), mortality_.exposure(),
            rates_.data(), catches_.data()};
  }

 private:
  // kFleets is the number of fleets, or 0 for any.
  template <std::size_t kFleets>
  bool solve_continuous(const AreaSchedule& area, const double* numbers, const Order* orders);
  template <std::size_t kFleets>
  bool invert_jacobian(const Order* orders);
  template <std::size_t kFleets>
  double take_step(const AreaSchedule& area, const Order* orders, bool has_inverse);
  // Whether the fleet's rate is still to be found, being neither given nor at its cap.
  bool is_free(double target, std::size_t fleet) const {
    return target > 0 && target < max_rate_ * exposed_[fleet];
  }
  void solve_discrete(const AreaSchedule& area, const double* numbers, const Order* orders);
  void share_out(const AreaSchedule& area, const double* numbers, double largest_share);

  const Model* model_;
  std::size_t fleets_;
  double max_f_;
  double max_rate_ = 0;
  YearMortality mortality_;
  std::vector<double> rates_;
  std::vector<double> catches_;
  std::vector<double> exposed_;  // dead catch per unit of rate
  std::vector<double> wanted_;   // the rate that would meet the order, were `exposed_` to hold
  std::vector<double> step_;
  std::vector<double> inverse_;  // of the Jacobian, by columns
  std::vector<int> capped_;
};

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_CATCH_SOLVER_H
