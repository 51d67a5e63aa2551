#include "management/harvest_policy.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace halibut {

class HarvestPolicy::HarvestManager : public LoopManager {
 public:
  explicit HarvestManager(const HarvestPolicy& policy)
      : LoopManager(policy),
        harvest_(policy),
        rules_(policy.rules_),
        shape_(monitoring_.shape),
        total_(rules_.total->copy()),
        bycatch_(policy.bycatch_),
        accounts_(shape_.areas),
        other_catches_(shape_.slots()),
        limits_(shape_.areas),
        errors_(shape_.areas) {}

  void start(const Beginning& beginning) override {
    LoopManager::start(beginning);
    total_->start();
    smoothed_ = rules_.smoothing.previous;
    advised_.assign(shape_.areas, kNone);
    adopted_.assign(shape_.areas, kNone);
    for (BycatchPool& pool : bycatch_) pool.start(rules_.bycatch_error, beginning.key);
  }

  void decide(const StockView& stock, Order* orders, double* record) override {
    const double others = order_other_fleets(stock, orders, record);
    set_totals(stock.year);
    const double directed = order_directed_fleets(others, orders);

    for (std::size_t area = 0; area < shape_.areas; ++area) {
      record[harvest_.tcey_channel_ + area] = totals_[area];
    }
    record[harvest_.below_trigger_channel_] = rules_.ramp.below_trigger(estimate());
    if (std::isfinite(rules_.ceiling)) {
      constexpr double kNearCeiling = 0.9;  // Hare and Clark's (2005) measure of a stable catch
      record[harvest_.near_ceiling_channel_] =
          static_cast<double>(directed + others >= kNearCeiling * rules_.ceiling);
    }
  }

 private:
  // Sets the deductions too, and gives what these fleets will take in all.
  double order_other_fleets(const StockView& stock, Order* orders, double* record) {
    double taken = 0;
    for (AreaAccount& account : accounts_) account.deductions = 0;
    for (const Removal& removal : rules_.other_removals) {
      const std::size_t slot = removal.area * shape_.fleets + removal.fleet;
      orders[slot] = Order::for_limit(removal.amount);
      other_catches_[slot] = removal.amount;
      accounts_[removal.area].deductions += removal.amount;
      taken += removal.amount;
    }
    for (BycatchPool& pool : bycatch_) {
      pool.set_limit(indices(), stock.year, advice().orders.data(), record);
      pool.expect_use(last_catches().data(), other_catches_.data());
      for (const BycatchPool::Member& member : pool.members()) {
        if (rules_.deduct_limit) other_catches_[member.slot] = member.limit;
        accounts_[member.rule->area].deductions +=
            member.rule->deducted * other_catches_[member.slot];
      }
      taken += pool.fish(stock, orders, record);
    }
    return taken;
  }

  // Each area's TCEY is the adopted one, or else the rule's advice, which then stands until there
  // is more. With no advice yet, last year's TCEY or catch stands.
  void set_totals(std::size_t year) {
    const bool advises = has_new_estimate() || !total_->needs_estimate();
    const double adopted_total = rules_.adopted_totals[year];
    if (advises) {
      advise(year);
    } else if (!std::isnan(adopted_total)) {
      rules_.sharing.set_shares(stock_share(), accounts_);
    }
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      const bool was_adopted = !std::isnan(adopted_[area]);
      adopted_[area] = std::isnan(adopted_total)
                           ? rules_.adopted_by_area[year * shape_.areas + area]
                           : accounts_[area].tcey(adopted_total);
      const bool is_adopted = !std::isnan(adopted_[area]);
      if (is_adopted || advises || (was_adopted && !std::isnan(advised_[area]))) {
        const double tcey = is_adopted ? adopted_[area] : advised_[area];
        totals_[area] = rules_.smoothing.on_tcey ? smooth(area, tcey) : tcey;
      } else if (year == 0) {
        totals_[area] = last_catch_in(area);
      }
    }
  }

  void advise(std::size_t year) {
    const double mean_rate = rules_.sharing.set_shares(stock_share(), accounts_);
    const Grounds grounds{year,           estimate(),     rules_.ramp.height(estimate()),
                          mean_rate,      rules_.sharing, accounts_,
                          other_catches_, advice()};
    const double coastwide = std::min(rules_.ceiling, total_->total(grounds));
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      advised_[area] = accounts_[area].tcey(coastwide);
    }
  }

  // All that the other fleets take counts against the ceiling, deducted or not, and the directed
  // limits give way in proportion. Gives what the directed fleets set out to take.
  double order_directed_fleets(double others, Order* orders) {
    double sum = 0;
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      sum += limits_[area] = directed_limit(totals_[area], accounts_[area].deductions);
    }
    const double left = directed_limit(rules_.ceiling, others);
    const double room = sum > left ? left / sum : 1;
    double intended = 0;
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      limits_[area] *= room;
      if (!rules_.smoothing.on_tcey) limits_[area] = smooth(area, limits_[area]);
      errors_[area] = implementation_error(area);
    }
    for (const DirectedFleet& fleet : rules_.sharing.directed) {
      const double limit = fleet.limit(limits_[fleet.area]);
      const double target = fleet.use * limit * errors_[fleet.area];
      orders[fleet.area * shape_.fleets + fleet.fleet] = {limit, target, 0};
      intended += target;
    }
    return intended;
  }

  // An adopted year is not smoothed, and the next year starts from it.
  double smooth(std::size_t area, double target) {
    if (!std::isnan(adopted_[area])) return smoothed_[area] = target;
    return smoothed_[area] = rules_.smoothing.apply(target, smoothed_[area]);
  }

  const HarvestPolicy& harvest_;
  const HarvestRules& rules_;
  const Shape& shape_;
  std::unique_ptr<TotalRule> total_;
  std::vector<BycatchPool> bycatch_;
  std::vector<AreaAccount> accounts_;
  std::vector<double> other_catches_;  // as managers expect them, by area and fleet
  std::vector<double> limits_;         // by area, as are the rest: the FCEY
  std::vector<double> errors_;
  std::vector<double> smoothed_;
  std::vector<double> advised_;  // the rule's last TCEY, before smoothing
  std::vector<double> adopted_;  // this year's TCEY, or NaN where the rule sets it
};

HarvestPolicy::HarvestPolicy(Monitoring monitoring, HarvestRules rules, Channels& channels)
    : LoopPolicy(std::move(monitoring)), rules_(std::move(rules)) {
  constexpr Label::Role kRole = Label::Role::kMeasure;
  settle_tiers(rules_.sharing.directed);
  for (const BycatchRule& rule : rules_.bycatch) {
    bycatch_.resize(std::max(bycatch_.size(), rule.pool + 1));
    bycatch_[rule.pool].add(rule, channels);
  }
  tcey_channel_ = channels.add_by_area("tcey", kRole);
  below_trigger_channel_ = channels.add("below_trigger", kRole);
  if (std::isfinite(rules_.ceiling)) near_ceiling_channel_ = channels.add("near_ceiling", kRole);
  register_monitoring(channels);
}

std::unique_ptr<Manager> HarvestPolicy::manager() const {
  return std::make_unique<HarvestManager>(*this);
}

}  // namespace halibut
