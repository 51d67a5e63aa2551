// A policy that leaves every order to a rule outside the engine.
#ifndef HALIBUT_MANAGEMENT_CUSTOM_POLICY_H
#define HALIBUT_MANAGEMENT_CUSTOM_POLICY_H

#include <memory>
#include <utility>

#include "management/loop.h"

namespace halibut {

class CustomPolicy : public LoopPolicy {
 public:
  CustomPolicy(Monitoring monitoring, Channels& channels) : LoopPolicy(std::move(monitoring)) {
    register_monitoring(channels);
  }

  std::unique_ptr<Manager> manager() const override { return std::make_unique<Follower>(*this); }

 private:
  // Implementation error falls on the directed fleet.
  class Follower : public LoopManager {
   public:
    explicit Follower(const CustomPolicy& policy) : LoopManager(policy) {}

    void decide(const StockView& /*stock*/, Order* orders, double* /*record*/) override {
      const Shape& shape = monitoring_.shape;
      for (std::size_t area = 0; area < shape.areas; ++area) {
        double total = kNone;
        for (std::size_t slot = area * shape.fleets; slot < (area + 1) * shape.fleets; ++slot) {
          const Order& order = orders[slot] = advice().orders[slot];
          if (order.has_target()) total = std::isnan(total) ? order.limit : total + order.limit;
        }
        totals_[area] = total;
        const double error = implementation_error(area);
        Order& directed = orders[area * shape.fleets + monitoring_.directed_fleet];
        directed.target *= error;
        directed.rate *= error;
      }
    }
  };
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_CUSTOM_POLICY_H
