// What each sex and age weighs, and how it meets each fleet, in one area and year.
#ifndef HALIBUT_BIOLOGY_SCHEDULE_H
#define HALIBUT_BIOLOGY_SCHEDULE_H

#include <array>
#include <optional>
#include <vector>

#include "biology/curves.h"
#include "kernels/cells.h"
#include "kernels/kernels.h"

namespace halibut {

// How a fleet responds to the size of the fish.
struct Gear {
  std::array<std::optional<Knots>, 2> selectivity_at_length;  // by sex; absent if given by age
  bool has_size_limit = false;
};

struct AreaSchedule {
  // As given; one row each.
  Rows natural_mortality;
  Rows maturity;
  Rows weight;
  Rows length;
  Rows fecundity;  // used in place of maturity * weight, where it is given
  bool has_fecundity = false;

  // As given; a row for each fleet.
  std::vector<Gear> gears;
  Rows selectivity;
  Rows fleet_weight;
  Rows retention;
  Rows retention_by_weight;
  Rows discard_mortality;
  Rows size_limit;
  Rows spread;  // of length; see length_spread()

  // Derived; one row each.
  Rows natural_survival;    // exp(-M)
  Rows half_year_survival;  // exp(-M / 2)
  Rows spawning_weight;     // spawning output per fish; only the females' half counts
  double highest_natural_mortality = 0;
  double lowest_half_year_survival = 1;

  // Derived; a row for each fleet. The last three are per fish and per unit of fishing rate.
  Rows dead_by_number;                        // the share of the fish caught that die
  Rows dead_by_weight;                        // the same share of their weight
  Rows exploitable_weight;                    // selectivity * fleet_weight
  Rows vulnerability;                         // fish killed
  Rows dead_weight;                           // weight killed
  Rows landed_weight;                         // weight kept
  std::vector<double> highest_vulnerability;  // an upper bound, whatever the fish's size
  bool has_dead_discards = false;

  // Fills everything derived. `exponent` is that of the length-weight relation.
  void derive(const Shape& shape, double exponent, const Kernels& kernels);

  // Brings up to date what follows from `natural_mortality`.
  void follow_mortality(const Shape& shape);

  // Brings up to date what follows from `weight`, `fecundity`, `fleet_weight` and `length`.
  void follow_size(const Shape& shape, double exponent, const Kernels& kernels);

 private:
  void derive_discards(const Shape& shape, std::size_t fleet, double exponent,
                       const Kernels& kernels);
};

// A schedule for each area. Areas that are all alike share one, which then stays in the processor's
// cache and is the only one that a draw must change.
struct Schedule {
  std::vector<AreaSchedule> distinct;  // one for each area, or one for all

  const AreaSchedule& operator[](std::size_t area) const {
    return distinct[distinct.size() == 1 ? 0 : area];
  }
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_SCHEDULE_H
