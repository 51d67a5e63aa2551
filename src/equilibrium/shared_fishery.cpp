#include "equilibrium/shared_fishery.h"

#include <Eigen/LU>

#include <algorithm>
#include <cmath>

#include "equilibrium/relative_fishery.h"
#include "support/roots.h"

namespace halibut {

SharedFishery::SharedFishery(const Model& model, const Allocation& allocation)
    : model_(model),
      allocation_(allocation),
      cohort_(model, allocation.period),
      rates_(model.shape.areas * model.shape.fleets) {}

void SharedFishery::vary(const Variant& variant) {
  cohort_.vary(allocation_.lead, variant);
  Mix mix = even_mix();
  intensity_per_rate_ = weigh_mix(mix.data());
  surviving_ = 1;
  is_fished_ = false;
  settle(0, mix);
  is_fished_ = true;
  unfished_spawning_biomass_ = equilibrium_.spawning_biomass;
  surviving_ = 1 - allocation_.recruitment_loss;
}

Reach SharedFishery::settle(double intensity, Mix& mix) {
  return density_dependent() ? settle_growth(intensity, mix) : settle_shares(intensity, mix);
}

// Finds the number of adults whose growth leads back to that number.
Reach SharedFishery::settle_growth(double intensity, Mix& mix) {
  const DensityGrowth& density = model_.growth.density;
  Reach reach = Reach::kReached;
  double excess = 0;
  const auto excess_at = [&](double adults) {
    cohort_.grow_among(adults);
    reach = settle_shares(intensity, mix);
    return excess = cohort_.adults() * surviving_ * equilibrium_.recruits - adults;
  };
  const Probe many{density.many_adults, excess_at(density.many_adults)};
  if (many.value >= 0) return reach;
  const Probe few{density.few_adults, excess_at(density.few_adults)};
  if (few.value <= 0) return reach;
  find_root(excess_at, few, many, 1e-13 * density.many_adults);
  return std::abs(excess) <= 1e-9 * density.many_adults ? reach : Reach::kUnsolved;
}

Reach SharedFishery::settle_shares(double intensity, Mix& mix) {
  const Reach reach = mix.empty() ? Reach::kReached : balance(intensity, mix);
  fish(intensity, mix.data());
  summarise();
  // The fixed rates alone may need more fish than there are.
  return std::isfinite(intensity_per_rate_) ? reach : Reach::kUnreachable;
}

// Newton's method on log(catch[k] / share[k]) - log(catch[0] / share[0]) = 0.
Reach SharedFishery::balance(double intensity, Mix& mix) {
  constexpr int kMostSteps = 60;
  constexpr int kMostHalvings = 20;
  constexpr double kNudge = 1e-7;
  constexpr double kLongestStep = 4;
  const auto size = static_cast<Eigen::Index>(mix.size());
  const auto imbalance = [&](const Eigen::VectorXd& trial) {
    fish(intensity, trial.data());
    const auto fullness = [&](std::size_t index) {
      return std::log(cohort_.dead_weight(allocation_.fleets[index])) -
             std::log(allocation_.shares[index]);
    };
    Eigen::VectorXd gaps = trial.array() - fullness(0);
    for (Eigen::Index index = 0; index < size; ++index) gaps(index) += fullness(index + 1);
    return gaps;
  };

  Eigen::Map<Eigen::VectorXd> solution(mix.data(), size);
  Eigen::VectorXd gaps = imbalance(solution);
  if (!gaps.allFinite()) return Reach::kUnreachableShare;  // a fleet has nothing to catch
  Eigen::MatrixXd jacobian(size, size);
  for (int count = 0; count < kMostSteps && gaps.norm() > 1e-13; ++count) {
    for (Eigen::Index index = 0; index < size; ++index) {
      jacobian.col(index) =
          (imbalance(solution + kNudge * Eigen::VectorXd::Unit(size, index)) - gaps) / kNudge;
    }
    Eigen::VectorXd step = jacobian.partialPivLu().solve(gaps);
    step *= std::min(1.0, std::max(kLongestStep, gaps.norm()) / step.norm());
    int halvings = 0;
    for (; halvings < kMostHalvings; ++halvings, step /= 2) {
      const Eigen::VectorXd trial_gaps = imbalance(solution - step);
      if (trial_gaps.norm() < gaps.norm()) {
        solution -= step;
        gaps = trial_gaps;
        break;
      }
    }
    if (halvings == kMostHalvings) break;
  }
  return gaps.norm() <= 1e-9 ? Reach::kReached : Reach::kUnsolved;
}

void SharedFishery::set_rate(std::size_t fleet, double rate) {
  for (std::size_t slot = fleet; slot < rates_.size(); slot += model_.shape.fleets) {
    rates_[slot] = rate;
  }
}

double SharedFishery::rate(std::size_t fleet) const {
  double highest = 0;
  for (std::size_t slot = fleet; slot < rates_.size(); slot += model_.shape.fleets) {
    highest = std::max(highest, rates_[slot]);
  }
  return highest;
}

// The intensity at an f of 1, or 1 if the fleets kill nothing. With shares, it leaves the rates at
// that f. With relative rates, intensity measures how much is used of the room that the fixed
// rates leave.
double SharedFishery::weigh_mix(const double* mix) {
  if (relative()) {
    const double highest = highest_factor(model_, cohort_.schedule(), allocation_.relative);
    return std::isfinite(highest) ? most_intensity(model_) / highest : 1;
  }
  const std::vector<std::size_t>& fleets = allocation_.fleets;
  set_rate(fleets[0], 1);
  for (std::size_t index = 1; index < fleets.size(); ++index) {
    set_rate(fleets[index], std::exp(mix[index - 1]));
  }
  const double intensity = cohort_.intensity(rates_.data());
  return intensity > 1e-300 ? intensity : 1;
}

void SharedFishery::fish(double intensity, const double* mix) {
  if (!proportional()) intensity_per_rate_ = weigh_mix(mix);
  f_ = intensity / intensity_per_rate_;
  if (relative()) {
    const bool fishes = is_fished_ && std::isfinite(intensity_per_rate_);
    for (std::size_t slot = 0; slot < rates_.size(); ++slot) {
      rates_[slot] = fishes ? relative_rate(allocation_.relative, slot, f_) : 0;
    }
  } else if (proportional()) {
    set_rate(allocation_.fleets[0], f_);
  } else {
    for (double& rate : rates_) rate *= f_;
  }
  cohort_.fish(rates_.data());
}

void SharedFishery::summarise() {
  Equilibrium& result = equilibrium_ = {};
  for (const std::size_t fleet : allocation_.fleets) {
    result.dead_catch += surviving_ * cohort_.dead_catch(fleet, rates_.data());
    result.yield += surviving_ * cohort_.landed_catch(fleet, rates_.data());
  }
  result.f = f_;
  result.effort = relative() ? f_ : rates_[allocation_.main];
  result.exploitable_biomass = surviving_ * cohort_.exploitable_biomass(allocation_.lead);
  if (result.dead_catch > 0) result.harvest_rate = result.dead_catch / result.exploitable_biomass;
  result.spawning_biomass = surviving_ * cohort_.spawning_biomass();
  result.relative_sbr = result.spawning_biomass / unfished_spawning_biomass_;
  result.recruits = model_.recruitment.curve.equilibrium_recruits(result.spawning_biomass);
}

}  // namespace halibut
