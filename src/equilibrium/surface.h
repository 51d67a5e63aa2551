// Equilibria over a grid of variants and targets.
#ifndef HALIBUT_EQUILIBRIUM_SURFACE_H
#define HALIBUT_EQUILIBRIUM_SURFACE_H

#include <array>
#include <utility>
#include <vector>

#include "equilibrium/target_search.h"

namespace halibut {

inline constexpr std::array<std::pair<const char*, double Equilibrium::*>, 8> kMeasures{
    {{"harvest_rate", &Equilibrium::harvest_rate},
     {"f", &Equilibrium::f},
     {"yield", &Equilibrium::yield},
     {"spawning_biomass", &Equilibrium::spawning_biomass},
     {"relative_sbr", &Equilibrium::relative_sbr},
     {"catch", &Equilibrium::dead_catch},
     {"exploitable_biomass", &Equilibrium::exploitable_biomass},
     {"recruits", &Equilibrium::recruits}}};

// The caller's arrays, filled point by point with targets varying fastest. Where a target is not
// reached only `reach` is written; nor is a ratio to no biomass. A group left null is skipped.
struct Surface {
  int* reach = nullptr;
  std::array<double*, kMeasures.size()> measures{};

  // For each fleet that fishes, within each point.
  double* fleet_rate = nullptr;
  double* fleet_catch = nullptr;
  double* fleet_yield = nullptr;

  // By age, then sex, within each point; summed over areas and fleets.
  double* cell_numbers = nullptr;
  double* cell_catch = nullptr;
  double* cell_yield = nullptr;

  double* ricker_yield = nullptr;  // of the lead fleet
};

// Fills the points from `begin` up to `end`. They run over targets, then variants, and then start
// again for the next member of an ensemble. All of the range must belong to `model`.
void fill_surface(const Model& model, const Allocation& allocation,
                  const std::vector<Variant>& variants, const std::vector<Target>& targets,
                  std::size_t begin, std::size_t end, const Surface& surface);

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_SURFACE_H
