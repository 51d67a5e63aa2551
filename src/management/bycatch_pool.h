// Step 5, implement, for bycatch: fleets that share a limit take their demand or that limit,
// whichever is less. A fleet with a limit of its own is a pool of one.
#ifndef HALIBUT_MANAGEMENT_BYCATCH_POOL_H
#define HALIBUT_MANAGEMENT_BYCATCH_POOL_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "management/bycatch_rule.h"

namespace halibut {

class BycatchPool {
 public:
  // One fleet in one area.
  struct Member {
    const BycatchRule* rule;
    std::size_t slot;
    double limit = 0;  // its part of this year's limit, as its rule sets it
    double demand = 0;
    double first_biomass = 0;
    ErrorSeries error{};
    struct {
      std::size_t limit_binds = 0;
      std::size_t effort_forgone = 0;
      std::size_t at_floor = 0;
      std::size_t at_ceiling = 0;
    } channels{};
  };

  // Registers the member's channels. Managers then take copies of the pool.
  void add(const BycatchRule& rule, Channels& channels) {
    const auto add = [&](const char* name) {
      return channels.add({name, rule.area, rule.fleet, Label::Role::kMeasure});
    };
    Member& member =
        members_.emplace_back(Member{&rule, rule.area * channels.fleets() + rule.fleet});
    if (std::isfinite(rule.demand)) {
      member.channels.limit_binds = add("limit_binds");
      member.channels.effort_forgone = add("effort_forgone");
    }
    if (rule.follows_indices()) {
      member.channels.at_floor = add("at_floor");
      member.channels.at_ceiling = add("at_ceiling");
    }
    if (std::find(areas_.begin(), areas_.end(), rule.area) == areas_.end()) {
      areas_.push_back(rule.area);
    }
  }

  void start(const ErrorSource& error, const ReplicateKey& key) {
    for (Member& member : members_) {
      member.error.start(error, key, Process::kBycatch, member.rule->stream);
    }
  }

  const std::vector<Member>& members() const { return members_; }

  // `advised` holds the limits from a rule outside the engine, by area and fleet.
  void set_limit(const Indices& indices, std::size_t year, const Order* advised, double* record) {
    const RuleIndices seen{indices.setline_over(areas_), indices.setline_coastwide, indices.trawl};
    limit_ = 0;
    bool at_floor = true;
    bool at_ceiling = true;
    for (Member& member : members_) {
      const BycatchRule& rule = *member.rule;
      limit_ += member.limit = rule.limit(seen, year, advised[member.slot].limit);
      at_floor &= !rule.follows_indices() || member.limit <= rule.floor;
      at_ceiling &= !rule.follows_indices() || member.limit >= rule.ceiling;
    }
    for (const Member& member : members_) {
      if (!member.rule->follows_indices()) continue;
      record[member.channels.at_floor] = static_cast<double>(at_floor);
      record[member.channels.at_ceiling] =
          std::isinf(member.rule->ceiling) ? kNone : static_cast<double>(at_ceiling);
    }
  }

  // Last year's catches, up to this year's limit. Where there is no last year, the demand stands
  // in. Both arrays are by area and fleet.
  void expect_use(const double* last_catches, double* expected) const {
    double total = 0;
    for (const Member& member : members_) {
      const double last = last_catches[member.slot];
      total += expected[member.slot] = std::isnan(last) ? member.rule->demand : last;
    }
    if (total <= limit_) return;
    for (const Member& member : members_) {
      expected[member.slot] = part_of_limit(member, expected[member.slot], total);
    }
  }

  // Bycatch is taken to be in proportion to groundfish effort, so the effort forgone is the
  // demand's unmet share. All members stop together. Gives what they set out to take.
  double fish(const StockView& stock, Order* orders, double* record) {
    double demand = 0;
    for (Member& member : members_) {
      const BycatchRule& rule = *member.rule;
      const double biomass =
          stock.model.kernels->dot(stock.schedule[rule.area].dead_weight[rule.fleet],
                                   stock.numbers[rule.area], stock.model.shape.width());
      if (stock.year == 0) member.first_biomass = biomass;
      const double relative = member.first_biomass > 0 ? biomass / member.first_biomass : 1;
      demand += member.demand = rule.demand_at(relative) * member.error.next();
    }
    for (const Member& member : members_) {
      const double limit = part_of_limit(member, member.demand, demand);
      orders[member.slot] = {limit, std::min(limit, member.demand), 0};
      if (std::isinf(member.rule->demand)) continue;
      record[member.channels.limit_binds] = static_cast<double>(demand > limit_);
      record[member.channels.effort_forgone] = demand > limit_ ? 1 - limit_ / demand : 0;
    }
    return std::min(limit_, demand);
  }

 private:
  // In proportion to `wanted`, or the member's own part where that gives no proportion.
  double part_of_limit(const Member& member, double wanted, double total) const {
    return total > 0 && std::isfinite(total) ? limit_ * (wanted / total) : member.limit;
  }

  std::vector<Member> members_;
  std::vector<std::size_t> areas_;
  double limit_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_BYCATCH_POOL_H
