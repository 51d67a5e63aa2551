// Size at age that changes within a run, and carries selectivity and retention with it.
#ifndef HALIBUT_BIOLOGY_VARYING_GROWTH_H
#define HALIBUT_BIOLOGY_VARYING_GROWTH_H

#include <vector>

#include "biology/curves.h"
#include "biology/growth.h"
#include "biology/schedule.h"
#include "support/deviations.h"

namespace halibut {

// Weights add up along each cohort. The yearly gain runs in a straight line from its value at few
// adults to that at many, and is level beyond. The "gain" at the first age is the weight there.
struct DensityGrowth {
  double few_adults = 0;
  double many_adults = 1;
  Rows adult;        // 1 at the ages that count as adults
  Rows gain_at_few;  // the stock's row, then one for each fleet
  Rows gain_change;  // the gain at many adults less that at few
};

struct Growth {
  enum class Kind { kFixed, kScaled, kDensityDependent };

  Kind kind = Kind::kFixed;
  LengthWeight length_weight;
  Knots multiplier;  // kScaled: on all weights, by year of the run from 0
  Variation variation;
  DensityGrowth density;
};

// Sets the schedule's sizes to the given ones times a multiplier on weight.
void scale_size(const Schedule& given, double multiplier, const Shape& shape, const Growth& growth,
                const Kernels& kernels, Schedule& scaled);

// The weights at age of one replicate under density-dependent growth, the same in every area.
class CohortWeights {
 public:
  CohortWeights(const Shape& shape, const Growth& growth, const Kernels& kernels, bool with_fleets);

  // The weights that these numbers, by area, would lead to if they lasted.
  void settle(const Rows& numbers);
  // A year's growth among these numbers.
  void grow(const Rows& numbers);

  // Takes up weights that weights() gave.
  void resume(const Rows& weights) { weights_ = weights; }

  const Rows& weights() const { return weights_; }
  const double* stock_weight() const { return weights_[0]; }
  void apply(Schedule& schedule) const;

 private:
  double crowding(const Rows& numbers) const;

  const Shape& shape_;
  const Growth& growth_;
  const Kernels& kernels_;
  std::size_t rows_;
  Rows weights_;
  Rows next_;
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_VARYING_GROWTH_H
