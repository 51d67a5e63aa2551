// A rule outside the engine, which sets limits for many replicates at once.
#ifndef HALIBUT_MANAGEMENT_EXTERNAL_POLICY_H
#define HALIBUT_MANAGEMENT_EXTERNAL_POLICY_H

#include <functional>
#include <vector>

#include "management/observation.h"

namespace halibut {

// One year's dealings with the rule, for consecutive replicates.
struct Consultation {
  // For each area of each replicate, in the order that ExternalManager::report() writes them.
  static constexpr std::size_t kObservedCount = 5;

  std::size_t year = 0;
  std::size_t first_replicate = 0;
  std::size_t replicates = 0;
  std::vector<double> observed;
  std::vector<double> limits;  // for the rule to fill: by fleet, area and replicate; NaN is closed
};

struct ExternalPolicy {
  Monitoring monitoring;
  ErrorSource implementation;  // on the directed fleet
  std::function<void(Consultation&)> rule;
};

// Reports one replicate's observations, then carries out the rule's answer.
class ExternalManager : public Manager {
 public:
  ExternalManager(const ExternalPolicy& policy, Consultation& consultation, std::size_t position)
      : policy_(policy),
        shape_(policy.monitoring.shape),
        consultation_(consultation),
        position_(position),
        observer_(policy.monitoring),
        errors_(shape_.areas) {}

  void start(const ReplicateKey& key) override {
    observer_.start(key);
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      errors_[area].start(policy_.implementation, key, Process::kImplementation, area);
    }
  }

  void report(const StockView& stock) {
    const Observation& seen = observer_.observe(stock);
    double* next = &consultation_.observed[position_ * shape_.areas * Consultation::kObservedCount];
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      *next++ = seen.spawning_biomass[area];
      *next++ = seen.exploitable_biomass[area];
      *next++ = seen.setline_index[area];
      *next++ = seen.setline_coastwide;
      *next++ = seen.trawl_index;
    }
  }

  void decide(const StockView& /*stock*/, Order* orders, double* /*indicators*/) override {
    const std::size_t count = shape_.areas * shape_.fleets;
    for (std::size_t i = 0; i < count; ++i) {
      orders[i] = Order::for_limit(consultation_.limits[position_ * count + i]);
    }
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      orders[area * shape_.fleets + policy_.monitoring.directed_fleet].target *=
          errors_[area].next();
    }
  }

 private:
  const ExternalPolicy& policy_;
  const Shape& shape_;
  Consultation& consultation_;
  std::size_t position_;
  Observer observer_;
  std::vector<ErrorSeries> errors_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_EXTERNAL_POLICY_H
