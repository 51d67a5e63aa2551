#include "biology/varying_growth.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace halibut {

// Length goes with the b-th root of weight, so that fish keep their shape. Fecundity goes with
// weight.
void scale_size(const Schedule& given, double multiplier, const Shape& shape, const Growth& growth,
                const Kernels& kernels, Schedule& scaled) {
  const double exponent = growth.length_weight.b;
  const double stretch = std::pow(multiplier, 1 / exponent);
  const auto scale = [&](const Rows& from, double factor, std::size_t rows, Rows& to) {
    kernels.add_multiple(from[0], factor - 1, from[0], rows * shape.width(), to[0]);
  };
  for (std::size_t area = 0; area < given.distinct.size(); ++area) {
    AreaSchedule& result = scaled.distinct[area];
    scale(given[area].weight, multiplier, 1, result.weight);
    scale(given[area].fleet_weight, multiplier, shape.fleets, result.fleet_weight);
    if (given[area].has_fecundity) scale(given[area].fecundity, multiplier, 1, result.fecundity);
    scale(given[area].length, stretch, 1, result.length);
    result.follow_size(shape, exponent, kernels);
  }
}

CohortWeights::CohortWeights(const Shape& shape, const Growth& growth, const Kernels& kernels,
                             bool with_fleets)
    : shape_(shape),
      growth_(growth),
      kernels_(kernels),
      rows_(with_fleets ? 1 + shape.fleets : 1),
      weights_(rows_, shape),
      next_(rows_, shape) {}

double CohortWeights::crowding(const Rows& numbers) const {
  const DensityGrowth& density = growth_.density;
  double adults = 0;
  for (std::size_t area = 0; area < shape_.areas; ++area) {
    adults += kernels_.dot(density.adult[0], numbers[area], shape_.width());
  }
  return ramp(adults, density.few_adults, density.many_adults);
}

void CohortWeights::settle(const Rows& numbers) {
  const DensityGrowth& density = growth_.density;
  kernels_.add_multiple(density.gain_at_few[0], crowding(numbers), density.gain_change[0],
                        rows_ * shape_.width(), weights_[0]);
  for (std::size_t half = 0; half < shape_.sexes * rows_; ++half) {
    double* gains = weights_[0] + half * shape_.sex_width();
    std::partial_sum(gains, gains + shape_.ages, gains);
  }
}

// W[age, year + 1] = W[age - 1, year] + gain[age]. The plus group weighs what its youngest do.
void CohortWeights::grow(const Rows& numbers) {
  const DensityGrowth& density = growth_.density;
  const std::size_t cells = rows_ * shape_.width();
  kernels_.shift_and_add(weights_[0], density.gain_at_few[0], crowding(numbers),
                         density.gain_change[0], cells, next_[0]);
  std::swap(weights_, next_);
  for (std::size_t half = 0; half < shape_.sexes * rows_; ++half) {
    weights_[0][half * shape_.sex_width() + shape_.ages] = 0;  // keeps the padding empty
  }
}

void CohortWeights::apply(Schedule& schedule) const {
  const LengthWeight& relation = growth_.length_weight;
  const std::size_t width = shape_.width();
  for (AreaSchedule& area : schedule.distinct) {
    std::copy_n(weights_[0], width, area.weight[0]);
    std::copy_n(weights_[1], shape_.fleets * width, area.fleet_weight[0]);
    kernels_.power(weights_[0], 1 / relation.a, 1 / relation.b, width, area.length[0]);
    area.follow_size(shape_, relation.b, kernels_);
  }
}

}  // namespace halibut
