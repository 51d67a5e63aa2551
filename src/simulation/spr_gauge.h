// Measures a year's catches by the spawning potential ratio (SPR) that they imply.
#ifndef HALIBUT_SIMULATION_SPR_GAUGE_H
#define HALIBUT_SIMULATION_SPR_GAUGE_H

#include "management/harvest_policy.h"
#include "simulation/projection.h"

namespace halibut {

// The gauge solves for the catches' fishing rates, and compares spawning biomass per recruit at
// those rates with that at none, under the year's sizes and movement.
SprGauge make_spr_gauge(const Model& model, const Settings& settings);

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_SPR_GAUGE_H
