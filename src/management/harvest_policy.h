// The IPHC's way to a catch limit: TCEY -> areas -> less bycatch and other removals -> FCEY.
#ifndef HALIBUT_MANAGEMENT_HARVEST_POLICY_H
#define HALIBUT_MANAGEMENT_HARVEST_POLICY_H

#include <limits>
#include <memory>
#include <vector>

#include "management/bycatch_pool.h"
#include "management/smoothing.h"
#include "management/status_ramp.h"
#include "management/total_rule.h"

namespace halibut {

struct Removal {
  std::size_t area;
  std::size_t fleet;
  double amount;
};

struct HarvestRules {
  std::unique_ptr<TotalRule> total;
  StatusRamp ramp;
  double ceiling = std::numeric_limits<double>::infinity();  // on the catch of all fleets
  // TCEYs that replace the rule's, by year and by year and area; NaN where there is none.
  std::vector<double> adopted_totals;
  std::vector<double> adopted_by_area;
  Sharing sharing;
  Smoothing smoothing;
  std::vector<BycatchRule> bycatch;
  bool deduct_limit = false;  // or else the expected use
  std::vector<Removal> other_removals;
  ErrorSource bycatch_error;
};

class HarvestPolicy : public LoopPolicy {
 public:
  HarvestPolicy(Monitoring monitoring, HarvestRules rules, Channels& channels);
  std::unique_ptr<Manager> manager() const override;

 private:
  class HarvestManager;

  HarvestRules rules_;
  std::vector<BycatchPool> bycatch_;
  std::size_t tcey_channel_ = 0;
  std::size_t below_trigger_channel_ = 0;
  std::size_t near_ceiling_channel_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_HARVEST_POLICY_H
