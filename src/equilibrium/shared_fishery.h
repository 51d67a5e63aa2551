// The equilibrium of fleets that hold fixed shares of the catch, or fixed relative rates.
#ifndef HALIBUT_EQUILIBRIUM_SHARED_FISHERY_H
#define HALIBUT_EQUILIBRIUM_SHARED_FISHERY_H

#include <array>
#include <cstddef>
#include <vector>

#include "equilibrium/cohort.h"

namespace halibut {

struct Allocation {
  std::size_t period = 0;
  std::size_t lead = 0;             // the fleet that defines exploitable biomass
  std::vector<std::size_t> fleets;  // those that fish
  std::vector<double> shares;       // of the dead catch; one for each of `fleets`, all positive
  double recruitment_loss = 0;
  std::size_t main = 0;            // the fleet whose rate is the effort, where `shares` are held
  RelativeRates relative;          // in place of `shares`; the scaled rates are those at an f of 1
  bool counts_dead_catch = false;  // in the yield that targets maximise; otherwise only landings
};

// From best to worst.
enum class Reach { kReached, kUnreachable, kUnreachableShare, kUnsolved };

inline constexpr std::array<const char*, 4> kReachNames{"ok", "unreachable", "unreachable_share",
                                                        "unsolved"};

// Weights are per recruit before the loss.
struct Equilibrium {
  double harvest_rate = 0;  // dead catch / the lead fleet's exploitable biomass
  double f = 0;       // the rate of the first fleet that fishes, or the factor on relative rates
  double effort = 0;  // what the slope of yield is taken against; no order of fleets changes it
  double yield = 0;   // landed
  double dead_catch = 0;
  double exploitable_biomass = 0;
  double spawning_biomass = 0;
  double relative_sbr = 0;
  double recruits = 0;  // the level that replaces itself
};

class SharedFishery {
 public:
  // The log of each later fleet's rate over that of the first.
  using Mix = std::vector<double>;

  SharedFishery(const Model& model, const Allocation& allocation);

  // Call it before settle().
  void vary(const Variant& variant);

  // Brings the stock to rest under fishing of this Cohort::intensity(). `mix` holds a guess, and
  // then the solution.
  Reach settle(double intensity, Mix& mix);

  // A mix in which all rates are equal. It is empty where there is nothing to solve for.
  Mix even_mix() const { return Mix(relative() ? 0 : allocation_.fleets.size() - 1); }

  // Whether f is simply the intensity over intensity_per_rate().
  bool proportional() const {
    return (relative() || allocation_.fleets.size() == 1) && !density_dependent();
  }
  double intensity_per_rate() const { return intensity_per_rate_; }

  // After settle().
  const Equilibrium& equilibrium() const { return equilibrium_; }
  const Cohort& cohort() const { return cohort_; }
  const double* rates() const { return rates_.data(); }  // by area, then fleet
  double rate(std::size_t fleet) const;                  // the highest in any area
  double surviving_recruits() const { return surviving_; }

 private:
  bool relative() const { return !allocation_.relative.empty(); }
  bool density_dependent() const { return model_.growth.kind == Growth::Kind::kDensityDependent; }
  Reach settle_growth(double intensity, Mix& mix);
  Reach settle_shares(double intensity, Mix& mix);
  Reach balance(double intensity, Mix& mix);
  double weigh_mix(const double* mix);
  void set_rate(std::size_t fleet, double rate);
  void fish(double intensity, const double* mix);
  void summarise();

  const Model& model_;
  const Allocation& allocation_;
  Cohort cohort_;
  std::vector<double> rates_;
  double f_ = 0;
  bool is_fished_ = true;  // false for the unfished stock, which fixed rates must spare too
  double intensity_per_rate_ = 1;
  double surviving_ = 1;
  double unfished_spawning_biomass_ = 1;
  Equilibrium equilibrium_;
};

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_SHARED_FISHERY_H
