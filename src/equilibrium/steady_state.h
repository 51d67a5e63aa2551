// The numbers at which a stock rests under constant survival, solved exactly.
#ifndef HALIBUT_EQUILIBRIUM_STEADY_STATE_H
#define HALIBUT_EQUILIBRIUM_STEADY_STATE_H

#include <cstddef>
#include <vector>

#include "dynamics/model.h"

namespace halibut {

// The year's survival: a pointer to a row for each area.
using SurvivalByArea = std::vector<const double*>;

class SteadyState {
 public:
  explicit SteadyState(const Model& model);

  // Turns to another model of the same shape.
  void bind(const Model& model) { model_ = &model; }

  // Start-of-year numbers for one yearly recruit of both sexes together. `survival` and the
  // result have a row for each area; the result lasts until the next call.
  const Rows& per_recruit(const Rows& survival, const Period& period);
  const Rows& unfished_per_recruit(const Period& period);
  // The same, with only the females brought up to date.
  const Rows& females_per_recruit(const SurvivalByArea& survival, const Period& period);

  // After any of those: (I - P S)^-1 of the last plus group that moved, by columns, where P moves
  // fish and S is their survival.
  const double* plus_group_inverse() const { return system_.data(); }

 private:
  const Rows& both_sexes(const Period& period);
  void live(const SurvivalByArea& survival, const Period& period, std::size_t sex);
  void age_and_move(const SurvivalByArea& survival, const Period& period, std::size_t sex);
  void age_in_two_areas(const SurvivalByArea& survival, const Period& period, std::size_t sex);
  void accumulate(const SurvivalByArea& survival, const Movement& movement, std::size_t cell);

  const Model* model_;
  Rows numbers_;
  SurvivalByArea survival_;
  std::vector<double> system_;
  std::vector<double> entering_;
  Transfers::Values moved_;
};

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_STEADY_STATE_H
