// What the year loop asks of a policy.
#ifndef HALIBUT_MANAGEMENT_POLICY_H
#define HALIBUT_MANAGEMENT_POLICY_H

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

#include "dynamics/model.h"
#include "support/channels.h"
#include "support/deviations.h"
#include "support/orders.h"

namespace halibut {

// What a replicate starts with.
struct Beginning {
  const Model& model;
  ReplicateKey key;
  bool is_new_model;  // false where the replicate before had the same one
  std::size_t member = 0;
};

// The true stock at the start of a year.
struct StockView {
  std::size_t year;  // of the run, from 0
  const Model& model;
  const Period& period;
  const Schedule& schedule;  // the period's, at this year's sizes
  const Rows& numbers;
  const double* spawning_biomass;  // by area
  double dynamic_unfished;         // the twin's spawning biomass
};

// A policy at work in one replicate at a time, with whatever it remembers between years. Each year
// its steps are called in this order. `record` takes the channels that the policy registered.
class Manager {
 public:
  virtual ~Manager() = default;
  virtual void start(const Beginning& beginning) = 0;
  virtual void observe(const StockView& /*stock*/, double* /*record*/) {}
  virtual void assess(const StockView& /*stock*/, double* /*record*/) {}
  // `orders` run by area, then fleet; they are last year's, and closed before the first year.
  virtual void decide(const StockView& stock, Order* orders, double* record) = 0;
  virtual void close(const Outcome& /*outcome*/) {}
};

// The managers of consecutive replicates, all at the same step of the same year.
struct Waiting {
  std::size_t year = 0;
  std::size_t first_replicate = 0;
  std::vector<Manager*> managers;
};

// Work done outside the engine for many replicates at once, on the thread that started the run.
using Consultation = std::function<void(const Waiting&)>;

// Shared by all threads, and never changed once the run has begun.
class Policy {
 public:
  virtual ~Policy() = default;
  virtual std::unique_ptr<Manager> manager() const = 0;

  bool consults() const { return after_observing || after_assessing; }

  Consultation after_observing;  // an assessment written in R
  Consultation after_assessing;  // a rule written in R
  bool has_large_managers = false;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_POLICY_H
