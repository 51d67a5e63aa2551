// The numbers at which a stock rests under constant survival, solved exactly.
#ifndef HALIBUT_EQUILIBRIUM_STEADY_STATE_H
#define HALIBUT_EQUILIBRIUM_STEADY_STATE_H

#include <memory>
#include <optional>

#include "dynamics/model.h"

namespace halibut {

class SteadyState {
 public:
  explicit SteadyState(const Model& model);
  ~SteadyState();
  SteadyState(const SteadyState&) = delete;
  SteadyState& operator=(const SteadyState&) = delete;

  // Start-of-year numbers for one yearly recruit of both sexes together. `survival` and the
  // result have a row for each area; the result lasts until the next call.
  const Rows& per_recruit(const Rows& survival, const Movement& movement);
  const Rows& unfished_per_recruit(const Schedule& schedule, const Movement& movement);

 private:
  struct PlusGroup;
  void age_in_place(const Rows& survival);
  void age_and_move(const Rows& survival, const Movement& movement);
  void accumulate(const Rows& survival, const Movement& movement, std::size_t cell);

  const Model& model_;
  Rows numbers_;
  Rows natural_survival_;
  std::unique_ptr<PlusGroup> plus_group_;
};

// Derives the schedules and the unfished state, which is the start unless `initial` is given.
// A `ssb0` of zero becomes the value that r0 implies.
void complete_model(Model& model, std::optional<Rows> initial);

// The resting numbers under constant fishing rates (by area, then fleet), with recruits at the
// level that replaces itself, or else one recruit.
Rows equilibrium_numbers(const Model& model, const double* rates, bool per_recruit);

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_STEADY_STATE_H
