// What a summary keeps of a yearly series of catches or limits.
#ifndef HALIBUT_SIMULATION_CATCH_HISTORY_H
#define HALIBUT_SIMULATION_CATCH_HISTORY_H

#include <cmath>

#include "support/orders.h"

namespace halibut {

// Catches are solved to 1e-9, so one that was set exactly on a bound must not count as past it.
constexpr double kCatchSlack = 1e-7;

class CatchHistory {
 public:
  void add(double value, bool is_first) {
    if (is_first) {
      *this = {};
      first_ = last_ = value;
    }
    const double step = std::abs(value - last_);
    sum_ += value;
    change_ += step;
    large_changes_ += static_cast<int>(step > (0.15 + kCatchSlack) * last_);
    closures_ += static_cast<int>(value <= 0);
    last_ = value;
  }

  double first() const { return first_; }
  double sum() const { return sum_; }
  double closed_share(double years) const { return closures_ / years; }

  // Average annual variation: sum |C[y] - C[y - 1]| / sum C[y], both from the second year. A catch
  // that stops for good after the first year has fallen by all of itself.
  double variation(double years) const {
    if (years < 2) return kNone;
    if (change_ == 0) return 0;
    return sum_ > first_ ? change_ / (sum_ - first_) : 1;
  }

  // The share of the years after the first with |C[y] - C[y - 1]| > 0.15 C[y - 1].
  double large_change_share(double years) const {
    return years < 2 || std::isnan(sum_) ? kNone : large_changes_ / (years - 1);
  }

 private:
  double first_ = 0;
  double last_ = 0;
  double sum_ = 0;
  double change_ = 0;
  int large_changes_ = 0;
  int closures_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_CATCH_HISTORY_H
