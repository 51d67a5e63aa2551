// One replicate's sizes at age, year by year.
#ifndef HALIBUT_SIMULATION_SIZES_H
#define HALIBUT_SIMULATION_SIZES_H

#include <cstddef>
#include <optional>

#include "dynamics/model.h"
#include "management/policy.h"

namespace halibut {

class Sizes {
 public:
  void start(const Beginning& beginning);
  // Before the fish age: a year's growth among this year's numbers.
  void grow(const Rows& stock, const Rows& twin) {
    if (!weights_) return;
    weights_->grow(stock);
    twin_weights_->grow(twin);
  }
  // The period's schedule at the year's sizes. Call it once for each year in turn.
  const Schedule& in_year(std::size_t year, const Period& period) {
    return is_fixed_ ? period.schedule : resize(year, period);
  }

  // The twin's spawning output per female, which is the stock's unless growth depends on density.
  // `scratch` is a row.
  const double* twin_spawning_weight(const AreaSchedule& area, double* scratch) const {
    if (!twin_weights_) return area.spawning_weight[0];
    model_->kernels->multiply(area.maturity[0], twin_weights_->stock_weight(),
                              model_->shape.sex_width(), scratch);
    return scratch;
  }

  // Hands on the weights that cohorts have reached.
  void finish(StartingState& state) const;

 private:
  const Schedule& resize(std::size_t year, const Period& period);

  const Model* model_ = nullptr;
  bool is_fixed_ = true;
  const Period* period_ = nullptr;
  Schedule resized_;
  double multiplier_ = kNone;
  Deviations deviations_;
  std::optional<CohortWeights> weights_;
  std::optional<CohortWeights> twin_weights_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_SIZES_H
