// What management tells a fleet to do in one area and year.
#ifndef HALIBUT_SUPPORT_ORDERS_H
#define HALIBUT_SUPPORT_ORDERS_H

#include <cmath>
#include <limits>

namespace halibut {

constexpr double kNone = std::numeric_limits<double>::quiet_NaN();

struct Order {
  double limit = kNone;   // as set; only recorded
  double target = kNone;  // the dead catch, in weight, that the fleet sets out to take
  double rate = 0;        // used where there is no target

  bool has_target() const { return !std::isnan(target); }
  static Order for_rate(double rate) { return {kNone, kNone, rate}; }
  static Order for_limit(double limit) { return {limit, limit, 0}; }
};

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_ORDERS_H
