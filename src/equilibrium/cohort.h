// The life of one recruit under constant fishing rates.
#ifndef HALIBUT_EQUILIBRIUM_COHORT_H
#define HALIBUT_EQUILIBRIUM_COHORT_H

#include <cstddef>
#include <optional>
#include <vector>

#include "dynamics/mortality.h"
#include "equilibrium/steady_state.h"

namespace halibut {

// Changes to the model, for one fleet and for the size of all fish. Absent means as in the model.
struct Variant {
  std::optional<double> size_limit;
  std::optional<double> entry_age;  // counted from the first age; younger fish are released
  std::optional<double> release_mortality;
  std::optional<double> length_cv;
  double weight_multiplier = 1;
};

class Cohort {
 public:
  Cohort(const Model& model, std::size_t period);

  // Starts again from the model's schedules, with these changes.
  void vary(std::size_t fleet, const Variant& variant);

  // Density-dependent growth only: takes the sizes that this many adults would lead to.
  void grow_among(double adults);

  // The heaviest fishing on any sex and age: its F, or under a discrete timing the share taken of
  // the fish that are there to be caught. `rates` is by area, then fleet.
  double intensity(const double* rates);

  void fish(const double* rates);

  // After fish(). Each has a row for each area.
  const Schedule& schedule() const { return weight_multiplier_ == 1 ? unscaled_ : scaled_; }
  const Rows& numbers() const { return *numbers_; }
  const Rows& survival() const { return survival_; }
  const Rows& exposure() const { return continuous() ? exposure_ : *numbers_; }

  // After fish(). The first is per unit of a rate that is the same in every area.
  double dead_weight(std::size_t fleet) const;
  double dead_catch(std::size_t fleet, const double* rates) const;
  double landed_catch(std::size_t fleet, const double* rates) const;
  double exploitable_biomass(std::size_t fleet) const;
  double spawning_biomass() const;
  double adults() const;

 private:
  bool continuous() const { return model_.timing == Timing::kContinuous; }
  double total(Rows AreaSchedule::*weights, std::size_t fleet, const Rows& numbers) const;
  double caught(Rows AreaSchedule::*weights, std::size_t fleet, const double* rates) const;
  void scale_sizes();

  const Model& model_;
  const Period& period_;
  double weight_multiplier_ = 1;
  Schedule unscaled_;
  Schedule scaled_;  // unused at a multiplier of 1
  YearMortality mortality_;
  SteadyState steady_;
  Rows one_fish_;
  Rows unfished_;
  Rows survival_;
  Rows exposure_;
  mutable Rows scratch_;
  const Rows* numbers_ = nullptr;
};

// The resting numbers under constant fishing rates (by area, then fleet), with recruits at the
// level that replaces itself, or else one recruit; and the share of them left at spawning time.
// The inputs are those of the unfished state.
struct RestingStock {
  Rows numbers;
  Rows left_to_spawn;
};
RestingStock resting_stock(const Model& model, const double* rates, bool per_recruit);

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_COHORT_H
