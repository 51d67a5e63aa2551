#include "biology/schedule.h"

#include <algorithm>
#include <cmath>

namespace halibut {

void AreaSchedule::derive(const Shape& shape, double exponent, const Kernels& kernels) {
  for (Rows* rows : {&natural_survival, &half_year_survival, &spawning_weight}) {
    *rows = Rows(1, shape);
  }
  for (Rows* rows : {&dead_by_number, &dead_by_weight, &exploitable_weight, &vulnerability,
                     &dead_weight, &landed_weight}) {
    *rows = Rows(shape.fleets, shape);
  }
  follow_mortality(shape);

  has_dead_discards = false;
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    derive_discards(shape, fleet, exponent, kernels);
    has_dead_discards |=
        gears[fleet].has_size_limit ||
        !std::equal(dead_by_weight[fleet], dead_by_weight[fleet + 1], retention_by_weight[fleet]);
  }
  follow_size(shape, exponent, kernels);

  highest_vulnerability.assign(shape.fleets, 0);
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    double& highest = highest_vulnerability[fleet];
    highest = *std::max_element(selectivity[fleet], selectivity[fleet + 1]);
    for (const std::optional<Knots>& curve : gears[fleet].selectivity_at_length) {
      if (curve) highest = std::max(highest, *std::max_element(curve->y.begin(), curve->y.end()));
    }
  }
}

void AreaSchedule::follow_mortality(const Shape& shape) {
  double mortality = 0;
  double year = 1;
  double half_year = 1;
  for (std::size_t cell = 0; cell < shape.width(); ++cell) {
    if (natural_mortality[0][cell] != mortality) {  // it seldom changes with age
      mortality = natural_mortality[0][cell];
      year = std::exp(-mortality);
      half_year = std::exp(-mortality / 2);
    }
    natural_survival[0][cell] = year;
    half_year_survival[0][cell] = half_year;
  }
  highest_natural_mortality = *std::max_element(natural_mortality[0], natural_mortality[1]);
  lowest_half_year_survival = std::exp(-highest_natural_mortality / 2);
}

// The fish that die are those kept, and a part of those released: r + d - r d.
void AreaSchedule::derive_discards(const Shape& shape, std::size_t fleet, double exponent,
                                   const Kernels& kernels) {
  const std::size_t width = shape.width();
  if (gears[fleet].has_size_limit) {
    kernels.retention({length[0], spread[fleet], size_limit[fleet], exponent}, width,
                      retention[fleet], retention_by_weight[fleet]);
  }
  const auto dead_share = [&](const double* kept, double* dead) {
    kernels.multiply(kept, discard_mortality[fleet], width, dead);
    kernels.add_multiple(discard_mortality[fleet], -1, dead, width, dead);
    kernels.add_multiple(kept, 1, dead, width, dead);
  };
  dead_share(retention[fleet], dead_by_number[fleet]);
  dead_share(retention_by_weight[fleet], dead_by_weight[fleet]);
}

void AreaSchedule::follow_size(const Shape& shape, double exponent, const Kernels& kernels) {
  const std::size_t half = shape.sex_width();
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      if (const std::optional<Knots>& curve = gears[fleet].selectivity_at_length[sex]) {
        kernels.interpolate(curve->x.data(), curve->y.data(), curve->x.size(),
                            length[0] + sex * half, half, selectivity[fleet] + sex * half);
      }
    }
    if (gears[fleet].has_size_limit) derive_discards(shape, fleet, exponent, kernels);
  }
  const std::size_t cells = shape.fleets * shape.width();
  if (has_fecundity) {
    std::copy_n(fecundity[0], half, spawning_weight[0]);
  } else {
    kernels.multiply(maturity[0], weight[0], half, spawning_weight[0]);
  }
  kernels.weigh_gears({selectivity[0], fleet_weight[0], dead_by_number[0], dead_by_weight[0],
                       retention_by_weight[0], exploitable_weight[0], vulnerability[0],
                       dead_weight[0], landed_weight[0]},
                      cells);
}

}  // namespace halibut
