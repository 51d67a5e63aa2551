// What the year loop asks of a policy.
#ifndef HALIBUT_MANAGEMENT_POLICY_H
#define HALIBUT_MANAGEMENT_POLICY_H

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "biology/schedule.h"
#include "support/deviations.h"
#include "support/orders.h"

namespace halibut {

// The true stock at the start of a year.
struct StockView {
  std::size_t year;  // of the run, from 0
  const Schedule& schedule;
  const Rows& numbers;
  const double* spawning_biomass;  // by area
};

// Names a recorded value. kAll stands for all areas or all fleets.
struct Label {
  static constexpr std::size_t kAll = static_cast<std::size_t>(-1);

  std::string name;
  std::size_t area = kAll;
  std::size_t fleet = kAll;
  bool summarised = false;  // for a policy's indicators: whether summaries keep its mean
};

// A policy at work in one replicate at a time, with whatever it remembers between years.
class Manager {
 public:
  virtual ~Manager() = default;
  virtual void start(const ReplicateKey& key) = 0;
  // `orders` run by area, then fleet; they are last year's, and closed before the first year.
  // `indicators` take the values that the policy's indicators() name.
  virtual void decide(const StockView& stock, Order* orders, double* indicators) = 0;
};

// Shared by all threads, and never changed.
class Policy {
 public:
  virtual ~Policy() = default;
  virtual std::vector<Label> indicators() const { return {}; }
  virtual std::unique_ptr<Manager> manager() const = 0;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_POLICY_H
