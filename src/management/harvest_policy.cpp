#include "management/harvest_policy.h"

#include <algorithm>
#include <cmath>

#include "biology/curves.h"
#include "management/catch_limit.h"

namespace halibut {

// A cap in proportion to last year's value cannot apply when that was zero: a closed fishery
// would never open again.
double Smoothing::apply(double target, double last) const {
  if (!active || std::isnan(last)) return target;
  const double moved = slow_up_fast_down(target, last, up, down);
  if (last == 0) return moved;
  return std::clamp(moved, last * (1 - largest_change), last * (1 + largest_change));
}

namespace {

constexpr double kNearCeiling = 0.9;  // Hare and Clark's (2005) measure of a stable catch

class HarvestManager : public Manager {
 public:
  explicit HarvestManager(const HarvestRules& rules)
      : rules_(rules),
        shape_(rules.monitoring.shape),
        observer_(rules.monitoring),
        areas_(shape_.areas),
        bycatch_(rules.bycatch.size()),
        trial_(shape_.areas * shape_.fleets) {
    if (rules.tcey.kind == TceyRule::Kind::kSpr) gauge_ = rules.make_gauge();
  }

  void start(const ReplicateKey& key) override {
    observer_.start(key);
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      areas_[area].error.start(rules_.implementation, key, Process::kImplementation, area);
      areas_[area].previous = rules_.smoothing.previous[area];
    }
    for (std::size_t i = 0; i < bycatch_.size(); ++i) {
      const BycatchRule& rule = rules_.bycatch[i];
      bycatch_[i].error.start(rules_.bycatch_error, key, Process::kBycatch, rule.stream);
      bycatch_[i].use = rule.demand;
    }
  }

  // The indicators are written in the order of HarvestPolicy::indicators().
  void decide(const StockView& stock, Order* orders, double* indicators) override {
    const Observation& seen = observer_.observe(stock);
    for (AreaState& area : areas_) area.deductions = 0;
    for (const Removal& removal : rules_.other_removals) {
      orders[slot(removal.area, removal.fleet)] = Order::for_limit(removal.amount);
      trial_[slot(removal.area, removal.fleet)] = Order::for_limit(removal.amount);
      areas_[removal.area].deductions += removal.amount;
    }
    for (std::size_t i = 0; i < bycatch_.size(); ++i) {
      indicators = manage_bycatch(stock, seen, i, orders, indicators);
    }
    indicators = manage_directed(stock, seen, orders, indicators);

    *indicators++ = seen.total_spawning_biomass;
    if (rules_.monitoring.setline) {
      *indicators++ = seen.setline_coastwide;
      indicators = std::copy(seen.setline_index.begin(), seen.setline_index.end(), indicators);
    }
    if (rules_.monitoring.trawl) *indicators = seen.trawl_index;
  }

 private:
  struct AreaState {
    ErrorSeries error;
    double previous = kNone;
    double deductions = 0;
    double share = 0;
  };
  struct BycatchState {
    ErrorSeries error;
    double first_biomass = 0;
    double use = 0;
  };

  std::size_t slot(std::size_t area, std::size_t fleet) const {
    return area * shape_.fleets + fleet;
  }

  // The fleet takes its demand or its limit, whichever is less. Bycatch is taken to be in
  // proportion to groundfish effort, so the effort forgone is the demand's unmet share.
  double* manage_bycatch(const StockView& stock, const Observation& seen, std::size_t i,
                         Order* orders, double* indicators) {
    const BycatchRule& rule = rules_.bycatch[i];
    BycatchState& state = bycatch_[i];
    const double limit = rule.limit(seen);
    const double expected = std::min(limit, state.use);
    areas_[rule.area].deductions += rule.deducted * (rules_.deduct_limit ? limit : expected);
    trial_[slot(rule.area, rule.fleet)] = Order::for_limit(expected);

    const double biomass =
        rules_.monitoring.kernels->dot(stock.schedule[rule.area].dead_weight[rule.fleet],
                                       stock.numbers[rule.area], shape_.width());
    if (stock.year == 0) state.first_biomass = biomass;
    const double relative = state.first_biomass > 0 ? biomass / state.first_biomass : 1;
    const double demand = rule.demand_at(relative) * state.error.next();
    state.use = std::min(limit, demand);
    orders[slot(rule.area, rule.fleet)] = {limit, state.use, 0};

    if (std::isfinite(rule.demand)) {
      *indicators++ = static_cast<double>(demand > limit);
      *indicators++ = demand > limit ? 1 - limit / demand : 0;
    }
    if (rule.kind != BycatchRule::Kind::kStatic) {
      *indicators++ = static_cast<double>(limit <= rule.floor);
      *indicators++ = static_cast<double>(limit >= rule.ceiling);
    }
    return indicators;
  }

  double* manage_directed(const StockView& stock, const Observation& seen, Order* orders,
                          double* indicators) {
    const TceyRule& rule = rules_.tcey;
    const Smoothing& smoothing = rules_.smoothing;
    const double coastwide = std::min(rule.ceiling, coastwide_tcey(stock, seen));
    const double room = share_within_ceiling(coastwide);
    double removals = 0;
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      AreaState& state = areas_[area];
      double tcey = coastwide * state.share;
      if (smoothing.on_tcey) tcey = state.previous = smoothing.apply(tcey, state.previous);
      double fcey = room * directed_limit(tcey, state.deductions);
      if (!smoothing.on_tcey) fcey = state.previous = smoothing.apply(fcey, state.previous);
      const double target = fcey * state.error.next();
      orders[slot(area, rules_.monitoring.directed_fleet)] = {fcey, target, 0};
      removals += target + state.deductions;
      *indicators++ = tcey;
    }
    *indicators++ = static_cast<double>(seen.total_spawning_biomass < rule.trigger);
    if (std::isfinite(rule.ceiling)) {
      *indicators++ = static_cast<double>(removals >= kNearCeiling * rule.ceiling);
    }
    return indicators;
  }

  // Deductions beyond one area's TCEY still count against the ceiling, so the directed limits of
  // the other areas give way in proportion.
  double share_within_ceiling(double coastwide) const {
    double limits = 0;
    double left = rules_.tcey.ceiling;
    for (const AreaState& area : areas_) {
      limits += directed_limit(coastwide * area.share, area.deductions);
      left = directed_limit(left, area.deductions);
    }
    return limits > left ? left / limits : 1;
  }

  // Also sets the areas' shares of it: their shares of the stock, weighted by relative rate.
  double coastwide_tcey(const StockView& stock, const Observation& seen) {
    const std::vector<double>& shares =
        rules_.fixed_shares.empty() ? seen.stock_share : rules_.fixed_shares;
    double mean_rate = 0;
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      areas_[area].share = shares[area] * rules_.relative_rate[area];
      mean_rate += areas_[area].share;
    }
    if (mean_rate == 0) return 0;
    for (AreaState& area : areas_) area.share /= mean_rate;

    const TceyRule& rule = rules_.tcey;
    const double scale = ramp(seen.total_spawning_biomass, rule.limit, rule.trigger);
    if (rule.kind == TceyRule::Kind::kHarvestRate) {
      return scale * rule.harvest_rate * mean_rate * seen.total_exploitable_biomass;
    }
    if (rule.kind == TceyRule::Kind::kLine) {
      const double biomass =
          rule.on_exploitable ? seen.total_exploitable_biomass : seen.total_spawning_biomass;
      return scale * std::max(0.0, rule.intercept + rule.slope * biomass);
    }
    return tcey_for_spr(stock, seen, 1 - scale * (1 - rule.spr));
  }

  // The SPR of a TCEY in the stock that managers believe in: the true one, scaled to the estimated
  // spawning biomass. Scaling the catches the other way gives the same rates.
  double believed_spr(const StockView& stock, double tcey, double belief) {
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      trial_[slot(area, rules_.monitoring.directed_fleet)].limit =
          directed_limit(tcey * areas_[area].share, areas_[area].deductions);
    }
    for (Order& order : trial_) order.target = order.limit / belief;
    return gauge_(stock, trial_.data());
  }

  // 1 / SPR is close to linear in the TCEY, so false position (Illinois) needs few steps.
  double tcey_for_spr(const StockView& stock, const Observation& seen, double target) {
    if (!(seen.total_spawning_biomass > 0 && seen.total_exploitable_biomass > 0)) return 0;
    double true_biomass = 0;
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      true_biomass += stock.spawning_biomass[area];
    }
    if (!(true_biomass > 0)) return 0;
    const double belief = seen.total_spawning_biomass / true_biomass;
    const auto excess = [&](double tcey) {
      return target / std::max(believed_spr(stock, tcey, belief), 1e-12) - 1;
    };

    double low = 0;
    double low_excess = excess(low);
    if (low_excess >= 0) return 0;  // the other removals alone reach the target
    double high = seen.total_exploitable_biomass / 4;
    double high_excess = excess(high);
    while (high_excess < 0) {
      // No catch reaches the target. Asking for more than there is makes the run warn.
      if (high > 1000 * seen.total_exploitable_biomass) return high;
      low = high;
      low_excess = high_excess;
      high *= 2;
      high_excess = excess(high);
    }
    for (int step = 0; step < 200 && std::abs(high_excess) > 1e-9; ++step) {
      const double next = high - high_excess * (high - low) / (high_excess - low_excess);
      const double next_excess = excess(next);
      if (next_excess * high_excess < 0) {
        low = high;
        low_excess = high_excess;
      } else {
        low_excess /= 2;
      }
      high = next;
      high_excess = next_excess;
    }
    return high;
  }

  const HarvestRules& rules_;
  const Shape& shape_;
  Observer observer_;
  SprGauge gauge_;
  std::vector<AreaState> areas_;
  std::vector<BycatchState> bycatch_;
  std::vector<Order> trial_;  // the removals that managers expect
};

}  // namespace

std::vector<Label> HarvestPolicy::indicators() const {
  constexpr std::size_t kAll = Label::kAll;
  const std::size_t areas = rules_.monitoring.shape.areas;
  std::vector<Label> labels;
  for (const BycatchRule& rule : rules_.bycatch) {
    const auto add = [&](const char* name) {
      labels.push_back({name, rule.area, rule.fleet, true});
    };
    if (std::isfinite(rule.demand)) {
      add("limit_binds");
      add("effort_forgone");
    }
    if (rule.kind != BycatchRule::Kind::kStatic) {
      add("at_floor");
      add("at_ceiling");
    }
  }
  for (std::size_t area = 0; area < areas; ++area) labels.push_back({"tcey", area, kAll, true});
  labels.push_back({"below_trigger", kAll, kAll, true});
  if (std::isfinite(rules_.tcey.ceiling)) labels.push_back({"near_ceiling", kAll, kAll, true});
  labels.push_back({"estimated_spawning_biomass"});
  if (rules_.monitoring.setline) {
    labels.push_back({"setline_coastwide"});
    for (std::size_t area = 0; area < areas; ++area) labels.push_back({"setline_index", area});
  }
  if (rules_.monitoring.trawl) labels.push_back({"trawl_index", rules_.monitoring.trawl_area});
  return labels;
}

std::unique_ptr<Manager> HarvestPolicy::manager() const {
  return std::make_unique<HarvestManager>(rules_);
}

}  // namespace halibut
