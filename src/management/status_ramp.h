// How a rule eases off as the estimated spawning biomass falls.
#ifndef HALIBUT_MANAGEMENT_STATUS_RAMP_H
#define HALIBUT_MANAGEMENT_STATUS_RAMP_H

#include "biology/curves.h"
#include "management/assessor.h"

namespace halibut {

struct StatusRamp {
  // What `limit` and `trigger` are shares of; kNothing where they are biomasses.
  enum class Reference { kNothing, kStatic, kDynamic };

  Reference reference = Reference::kNothing;
  double limit = 0;    // below it there is no directed fishing
  double trigger = 0;  // below it fishing is scaled down

  double level(const Estimate& estimate) const {
    if (reference == Reference::kNothing) return 1;
    return reference == Reference::kStatic ? estimate.unfished : estimate.dynamic_unfished;
  }
  // From 0 at the limit to 1 at the trigger.
  double height(const Estimate& estimate) const {
    const double unit = level(estimate);
    return ramp(estimate.total_spawning_biomass, limit * unit, trigger * unit);
  }
  // 1 or 0, and NaN for a rule that has no trigger or no estimate yet.
  double below_trigger(const Estimate& estimate) const {
    if (trigger == 0 || std::isnan(estimate.total_spawning_biomass)) return kNone;
    return static_cast<double>(estimate.total_spawning_biomass < trigger * level(estimate));
  }
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_STATUS_RAMP_H
