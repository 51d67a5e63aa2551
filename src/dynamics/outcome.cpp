#include "dynamics/outcome.h"

#include <algorithm>

namespace halibut {

PastYear::PastYear(const Outcome& lived, const Shape& shape, bool keep_schedule)
    : outcome(lived), cells_(3 * shape.areas, shape), by_fleet_(2 * shape.slots()) {
  const auto keep = [](const double*& values, std::size_t count, double* store) {
    std::copy_n(values, count, store);
    values = store;
  };
  if (keep_schedule) schedule_.reserve(shape.areas);
  for (std::size_t area = 0; area < shape.areas; ++area) {
    AreaOutcome& kept = outcome[area];
    if (keep_schedule) kept.schedule = &schedule_.emplace_back(*kept.schedule);
    keep(kept.numbers, shape.width(), cells_[3 * area]);
    keep(kept.survival, shape.width(), cells_[3 * area + 1]);
    keep(kept.exposure, shape.width(), cells_[3 * area + 2]);
    keep(kept.rates, shape.fleets, &by_fleet_[2 * area * shape.fleets]);
    keep(kept.catches, shape.fleets, &by_fleet_[(2 * area + 1) * shape.fleets]);
  }
}

}  // namespace halibut
