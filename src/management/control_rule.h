// The harvest control rules of federal stocks: the rate for a target spawning potential ratio
// (SPR), lowered at low biomass and by a buffer.
#ifndef HALIBUT_MANAGEMENT_CONTROL_RULE_H
#define HALIBUT_MANAGEMENT_CONTROL_RULE_H

#include <memory>
#include <vector>

#include "management/loop.h"
#include "management/status_ramp.h"

namespace halibut {

struct ControlRule {
  double spr = 1;
  double ofl_spr = 1;  // of the overfishing level (OFL)
  StatusRamp ramp;
  bool ramps_catch = true;  // as the 40-10 rule does; or else the rate falls in a straight line
  double buffer = 1;        // on the rate
  std::vector<double> catch_buffer;   // on the catch, by year
  RelativeRates rates;                // empty for the model's own
  std::vector<double> fixed_totals;   // by year; NaN where there is none
  std::vector<double> fixed_catches;  // by year, area and fleet; NaN where there is none
};

class ControlRulePolicy : public LoopPolicy {
 public:
  ControlRulePolicy(Monitoring monitoring, ControlRule rule, Channels& channels);
  std::unique_ptr<Manager> manager() const override;

 private:
  class RuleManager;

  ControlRule rule_;
  std::size_t limit_channel_;
  std::size_t abc_channel_;
  std::size_t ofl_channel_;
  std::size_t true_ofl_channel_;
  std::size_t below_trigger_channel_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_CONTROL_RULE_H
