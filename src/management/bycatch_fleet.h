// Step 5, implement, for a bycatch fleet: it takes its demand or its limit, whichever is less.
#ifndef HALIBUT_MANAGEMENT_BYCATCH_FLEET_H
#define HALIBUT_MANAGEMENT_BYCATCH_FLEET_H

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "management/bycatch_rule.h"

namespace halibut {

class BycatchFleet {
 public:
  // Registers the fleet's channels. Managers then take copies.
  BycatchFleet(const BycatchRule& rule, Channels& channels) : rule_(&rule) {
    const auto add = [&](const char* name) {
      return channels.add({name, rule.area, rule.fleet, Label::Role::kMeasure});
    };
    if (std::isfinite(rule.demand)) {
      limit_binds_ = add("limit_binds");
      effort_forgone_ = add("effort_forgone");
    }
    if (rule.follows_indices()) {
      at_floor_ = add("at_floor");
      at_ceiling_ = add("at_ceiling");
    }
  }

  void start(const ErrorSource& error, const ReplicateKey& key) {
    error_.start(error, key, Process::kBycatch, rule_->stream);
  }

  const BycatchRule& rule() const { return *rule_; }

  // Bycatch is taken to be in proportion to groundfish effort, so the effort forgone is the
  // demand's unmet share.
  Order fish(const StockView& stock, double limit, double* record) {
    const BycatchRule& rule = *rule_;
    const double biomass =
        stock.model.kernels->dot(stock.schedule[rule.area].dead_weight[rule.fleet],
                                 stock.numbers[rule.area], stock.model.shape.width());
    if (stock.year == 0) first_biomass_ = biomass;
    const double relative = first_biomass_ > 0 ? biomass / first_biomass_ : 1;
    const double demand = rule.demand_at(relative) * error_.next();
    if (std::isfinite(rule.demand)) {
      record[limit_binds_] = static_cast<double>(demand > limit);
      record[effort_forgone_] = demand > limit ? 1 - limit / demand : 0;
    }
    if (rule.follows_indices()) {
      record[at_floor_] = static_cast<double>(limit <= rule.floor);
      record[at_ceiling_] =
          std::isinf(rule.ceiling) ? kNone : static_cast<double>(limit >= rule.ceiling);
    }
    return {limit, std::min(limit, demand), 0};
  }

 private:
  const BycatchRule* rule_;
  std::size_t limit_binds_ = 0;
  std::size_t effort_forgone_ = 0;
  std::size_t at_floor_ = 0;
  std::size_t at_ceiling_ = 0;
  ErrorSeries error_;
  double first_biomass_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_BYCATCH_FLEET_H
