#include "equilibrium/surface.h"

#include <cmath>

#include "equilibrium/ricker_yield.h"

namespace halibut {
namespace {

void record_fleets(const SharedFishery& fishery, const Allocation& allocation, std::size_t point,
                   const Surface& surface) {
  std::size_t slot = point * allocation.fleets.size();
  for (const std::size_t fleet : allocation.fleets) {
    const double scale = fishery.surviving_recruits();
    surface.fleet_rate[slot] = fishery.rate(fleet);
    surface.fleet_catch[slot] = scale * fishery.cohort().dead_catch(fleet, fishery.rates());
    surface.fleet_yield[slot++] = scale * fishery.cohort().landed_catch(fleet, fishery.rates());
  }
}

void record_cells(const SharedFishery& fishery, const Shape& shape, std::size_t point,
                  const Surface& surface) {
  const Cohort& cohort = fishery.cohort();
  std::size_t slot = point * shape.sexes * shape.ages;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    for (std::size_t cell = shape.cell(sex, 0); cell < shape.cell(sex, shape.ages); ++cell) {
      double numbers = 0;
      double dead = 0;
      double landed = 0;
      for (std::size_t area = 0; area < shape.areas; ++area) {
        numbers += cohort.numbers()[area][cell];
        for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
          const double met =
              fishery.rates()[area * shape.fleets + fleet] * cohort.exposure()[area][cell];
          dead += met * cohort.schedule()[area].dead_weight[fleet][cell];
          landed += met * cohort.schedule()[area].landed_weight[fleet][cell];
        }
      }
      surface.cell_numbers[slot] = fishery.surviving_recruits() * numbers;
      surface.cell_catch[slot] = fishery.surviving_recruits() * dead;
      surface.cell_yield[slot++] = fishery.surviving_recruits() * landed;
    }
  }
}

}  // namespace

void fill_surface(const Model& model, const Allocation& allocation,
                  const std::vector<Variant>& variants, const std::vector<Target>& targets,
                  std::size_t begin, std::size_t end, const Surface& surface) {
  TargetSearch search(model, allocation);
  for (std::size_t point = begin; point < end; ++point) {
    const std::size_t target = point % targets.size();
    if (point == begin || target == 0)
      search.vary(variants[point / targets.size() % variants.size()]);
    const Reach reach = search.meet(targets[target]);
    surface.reach[point] = static_cast<int>(reach);
    if (reach != Reach::kReached) continue;

    const SharedFishery& fishery = search.fishery();
    for (std::size_t measure = 0; measure < kMeasures.size(); ++measure) {
      const double value = fishery.equilibrium().*kMeasures[measure].second;
      if (std::isfinite(value)) surface.measures[measure][point] = value;
    }
    if (surface.fleet_rate != nullptr) record_fleets(fishery, allocation, point, surface);
    if (surface.cell_numbers != nullptr) record_cells(fishery, model.shape, point, surface);
    if (surface.ricker_yield != nullptr) {
      surface.ricker_yield[point] = fishery.surviving_recruits() * fishery.rate(allocation.lead) *
                                    ricker_yield(fishery.cohort(), allocation.lead, model.shape);
    }
  }
}

}  // namespace halibut
