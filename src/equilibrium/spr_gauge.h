// The spawning potential ratio (SPR): spawning biomass per recruit if a year's survival lasted,
// over that without fishing.
#ifndef HALIBUT_EQUILIBRIUM_SPR_GAUGE_H
#define HALIBUT_EQUILIBRIUM_SPR_GAUGE_H

#include "equilibrium/steady_state.h"

namespace halibut {

class SprGauge {
 public:
  explicit SprGauge(const Model& model);

  // Turns to another model of the same shape, or to one that has changed.
  void bind(const Model& model);

  // `schedule` is the period's own, or the same at this year's sizes.
  void set_year(const Period& period, const Schedule& schedule);

  // NaN if the unfished stock has no spawning biomass.
  double ratio(const SurvivalByArea& survival);

  double unfished_per_recruit() const { return unfished_; }

  // After ratio(), for the same survival: the derivative of spawning biomass per recruit by
  // log(survival), in a row for each area. Only the females' half is filled.
  const Rows& sensitivity(const SurvivalByArea& survival);

 private:
  void value_plus_group(const SurvivalByArea& survival);
  void value_younger_ages(const SurvivalByArea& survival);

  const Model* model_;
  SteadyState steady_;
  const Period* period_ = nullptr;
  const Schedule* schedule_ = nullptr;
  const Rows* numbers_ = nullptr;
  Rows unfished_numbers_;
  double unfished_ = 0;
  Rows ones_;
  Rows output_;                // this year's spawning output of a fish that starts it
  Rows value_;                 // the same over the rest of its life
  std::vector<double> older_;  // by area, the value at the next age, before and after moving
  Transfers::Values moved_;
};

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_SPR_GAUGE_H
