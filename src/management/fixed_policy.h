// Rates or catches that are set in advance.
#ifndef HALIBUT_MANAGEMENT_FIXED_POLICY_H
#define HALIBUT_MANAGEMENT_FIXED_POLICY_H

#include <algorithm>
#include <utility>

#include "management/policy.h"

namespace halibut {

class FixedPolicy : public Policy {
 public:
  // `orders` holds `per_year` of them for each year of the run.
  FixedPolicy(std::vector<Order> orders, std::size_t per_year)
      : orders_(std::move(orders)), per_year_(per_year) {}

  std::unique_ptr<Manager> manager() const override { return std::make_unique<Reader>(*this); }

 private:
  class Reader : public Manager {
   public:
    explicit Reader(const FixedPolicy& policy) : policy_(policy) {}
    void start(const Beginning& /*beginning*/) override {}
    void decide(const StockView& stock, Order* orders, double* /*record*/) override {
      std::copy_n(&policy_.orders_[stock.year * policy_.per_year_], policy_.per_year_, orders);
    }

   private:
    const FixedPolicy& policy_;
  };

  std::vector<Order> orders_;
  std::size_t per_year_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_FIXED_POLICY_H
