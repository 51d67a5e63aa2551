// A model's unfished state.
#ifndef HALIBUT_EQUILIBRIUM_UNFISHED_H
#define HALIBUT_EQUILIBRIUM_UNFISHED_H

#include <optional>

#include "dynamics/model.h"

namespace halibut {

// Sets the model's unfished levels from its derived schedules, and gives the unfished numbers.
// Unless `ssb0` was given, it becomes the value that r0 implies.
Rows settle_unfished(Model& model);

// The unfished spawning biomass of one recruit, at spawning time.
double unfished_spawning_per_recruit(const Model& model);

// Derives the schedules and the unfished state. The stock and its twin start from that state
// unless their numbers are given.
void complete_model(Model& model, std::optional<Rows> stock, std::optional<Rows> twin);

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_UNFISHED_H
