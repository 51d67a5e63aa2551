// Step 4, share it out: from the coastwide TCEY to each area and directed fleet.
#ifndef HALIBUT_MANAGEMENT_SHARING_H
#define HALIBUT_MANAGEMENT_SHARING_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

#include "management/catch_limit.h"
#include "support/orders.h"

namespace halibut {

// One area's part in this year's TCEY.
struct AreaAccount {
  double share = 0;
  double deductions = 0;  // what comes off its TCEY before the directed limit
};

struct Sharing {
  // A fleet's share of its area's directed limit.
  struct Directed {
    std::size_t area;
    std::size_t fleet;
    double share;
    double use;  // the share of its own limit that it takes
  };

  // By area. NaN leaves an area to the observed distribution.
  std::vector<double> fixed_stock_share;
  std::vector<double> fixed_tcey_share;
  std::vector<double> relative_rate;
  std::vector<Directed> directed;

  // Shares follow the stock's, weighted by relative rate. Gives the mean relative rate.
  double set_shares(const std::vector<double>& observed, std::vector<AreaAccount>& accounts) const {
    for (std::size_t area = 0; area < accounts.size(); ++area)
      accounts[area].share = observed[area];
    impose(fixed_stock_share, accounts);
    double mean_rate = 0;
    for (std::size_t area = 0; area < accounts.size(); ++area) {
      mean_rate += accounts[area].share *= relative_rate[area];
    }
    if (mean_rate > 0) {
      for (AreaAccount& account : accounts) account.share /= mean_rate;
    }
    impose(fixed_tcey_share, accounts);
    return mean_rate;
  }

 private:
  // The areas without a fixed share divide the rest as before, or evenly if they had none.
  static void impose(const std::vector<double>& fixed, std::vector<AreaAccount>& accounts) {
    double rest = 1;
    double free_total = 0;
    double free_count = 0;
    for (std::size_t area = 0; area < fixed.size(); ++area) {
      if (std::isnan(fixed[area])) {
        free_total += accounts[area].share;
        free_count += 1;
      } else {
        rest = std::max(0.0, rest - fixed[area]);
      }
    }
    for (std::size_t area = 0; area < fixed.size(); ++area) {
      double& share = accounts[area].share;
      share = !std::isnan(fixed[area])
                  ? fixed[area]
                  : rest * (free_total > 0 ? share / free_total : 1 / free_count);
    }
  }
};

struct Smoothing {
  bool active = false;
  bool on_tcey = false;
  double up = 1;
  double down = 1;
  double largest_change = std::numeric_limits<double>::infinity();  // share of last year's value
  std::vector<double> previous;  // by area, for the first year; NaN if unknown

  // A cap in proportion to last year's value cannot apply when that was zero: a closed fishery
  // would never open again.
  double apply(double target, double last) const {
    if (!active || std::isnan(last)) return target;
    const double moved = slow_up_fast_down(target, last, up, down);
    if (last == 0) return moved;
    return std::clamp(moved, last * (1 - largest_change), last * (1 + largest_change));
  }
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_SHARING_H
