// The management loop: observations -> TCEY -> areas -> less bycatch and other removals -> FCEY.
#ifndef HALIBUT_MANAGEMENT_HARVEST_POLICY_H
#define HALIBUT_MANAGEMENT_HARVEST_POLICY_H

#include <functional>
#include <limits>
#include <memory>
#include <utility>
#include <vector>

#include "management/bycatch_rule.h"
#include "management/observation.h"

namespace halibut {

// The spawning potential ratio that this year's orders would lead to if their rates lasted.
using SprGauge = std::function<double(const StockView& stock, const Order* orders)>;

struct TceyRule {
  enum class Kind { kHarvestRate, kLine, kSpr };

  Kind kind = Kind::kHarvestRate;
  double harvest_rate = 0;
  double intercept = 0;
  double slope = 0;
  bool on_exploitable = false;  // the line is on exploitable, not spawning, biomass
  double spr = 1;
  double limit = 0;    // spawning biomass below which there is no directed fishing
  double trigger = 0;  // spawning biomass below which fishing is scaled down
  double ceiling = std::numeric_limits<double>::infinity();
};

struct Smoothing {
  bool active = false;
  bool on_tcey = false;
  double up = 1;
  double down = 1;
  double largest_change = std::numeric_limits<double>::infinity();  // share of last year's value
  std::vector<double> previous;  // by area, for the first year; NaN if unknown

  double apply(double target, double last) const;
};

struct Removal {
  std::size_t area;
  std::size_t fleet;
  double amount;
};

struct HarvestRules {
  Monitoring monitoring;
  TceyRule tcey;
  std::vector<double> fixed_shares;   // by area; empty to follow the observed distribution
  std::vector<double> relative_rate;  // by area
  Smoothing smoothing;
  std::vector<BycatchRule> bycatch;
  bool deduct_limit = false;  // or else the expected use
  std::vector<Removal> other_removals;
  ErrorSource implementation;
  ErrorSource bycatch_error;
  std::function<SprGauge()> make_gauge;  // each manager needs its own
};

class HarvestPolicy : public Policy {
 public:
  explicit HarvestPolicy(HarvestRules rules) : rules_(std::move(rules)) {}
  std::vector<Label> indicators() const override;
  std::unique_ptr<Manager> manager() const override;

 private:
  HarvestRules rules_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_HARVEST_POLICY_H
