#include "equilibrium/target_search.h"

#include <algorithm>
#include <cmath>

#include "equilibrium/relative_fishery.h"
#include "support/roots.h"

namespace halibut {
namespace {

constexpr std::size_t kTopRung = 64;
constexpr double kRounding = 1e-13;  // relative
constexpr double kLightest = 1e-10;  // the least intensity that counts as fishing

}  // namespace

TargetSearch::TargetSearch(const Model& model, const Allocation& allocation)
    : fishery_(model, allocation),
      continuous_(model.timing == Timing::kContinuous),
      counts_dead_(allocation.counts_dead_catch),
      most_intensity_(most_intensity(model)),
      mix_(fishery_.even_mix()) {
  rungs_.reserve(kTopRung + 1);  // references to rungs stay valid
}

void TargetSearch::vary(const Variant& variant) {
  fishery_.vary(variant);
  rungs_.clear();
  std::fill(mix_.begin(), mix_.end(), 0.0);
}

// The rungs lie closest at light fishing, where the curves bend most.
const TargetSearch::Rung& TargetSearch::rung(std::size_t index) {
  while (rungs_.size() <= index) {
    const double height = static_cast<double>(rungs_.size()) / kTopRung;
    const double intensity = most_intensity_ * std::pow(height, continuous_ ? 4 : 2);
    if (!rungs_.empty()) mix_ = rungs_.back().mix;
    const Reach reach = fishery_.settle(intensity, mix_);
    rungs_.push_back({intensity, mix_, reach, fishery_.equilibrium()});
  }
  return rungs_[index];
}

const Equilibrium& TargetSearch::settle(double intensity, std::size_t from_rung) {
  if (!mix_.empty()) mix_ = rung(from_rung).mix;
  reach_ = std::max(reach_, fishery_.settle(intensity, mix_));
  return fishery_.equilibrium();
}

Reach TargetSearch::meet(const Target& target) {
  reach_ = Reach::kReached;
  switch (target.kind) {
    case Target::Kind::kHarvestRate:
      return meet_level(&Equilibrium::harvest_rate, target.value);
    case Target::Kind::kRelativeSbr:
      return meet_level(&Equilibrium::relative_sbr, target.value);
    case Target::Kind::kYieldSlope:
      return meet_slope(target.value);
    case Target::Kind::kMostYield:
      return maximise(false);
    case Target::Kind::kMostTotalYield:
      return maximise(true);
    case Target::Kind::kF:
      break;
  }
  if (!fishery_.proportional()) return meet_level(&Equilibrium::f, target.value);
  const double intensity = target.value * fishery_.intensity_per_rate();
  if (!(intensity <= most_intensity_ * (1 + kRounding))) return Reach::kUnreachable;
  settle(intensity, 0);
  return reach_;
}

Reach TargetSearch::meet_level(double Equilibrium::*measure, double value) {
  Probe below{};
  for (std::size_t index = 0; index <= kTopRung; ++index) {
    const Rung& here = rung(index);
    const Probe probe{here.intensity, here.equilibrium.*measure - value};
    if (here.reach != Reach::kReached) return here.reach;
    if (!std::isfinite(probe.value)) break;
    if (std::abs(probe.value) <= kRounding * value) {
      settle(here.intensity, index);
      return reach_;
    }
    if (index > 0 && (probe.value < 0) != (below.value < 0)) {
      const auto gap = [&](double at) { return settle(at, index - 1).*measure - value; };
      find_root(gap, below, probe, kRounding * value);
      const bool met = std::abs(fishery_.equilibrium().*measure - value) <= 1e-8 * value;
      return met ? reach_ : Reach::kUnsolved;
    }
    below = probe;
  }
  return Reach::kUnreachable;
}

Reach TargetSearch::meet_slope(double share) {
  constexpr double kNudge = 1e-5;
  const auto slope = [&](const Equilibrium& less, const Equilibrium& more) {
    return (yield(more) - yield(less)) / (more.effort - less.effort);
  };
  // Fixed rates give a yield at no effort, and a difference from it needs a longer step.
  const Equilibrium none = rung(0).equilibrium;
  const double lightest = yield(none) > 0 ? 100 * kLightest : kLightest;
  const double first_slope = slope(none, settle(lightest, 0));
  if (reach_ != Reach::kReached) return reach_;
  if (!(first_slope > 0)) return Reach::kUnreachable;

  Probe below{lightest, 1 - share};
  for (std::size_t index = 1; index <= kTopRung; ++index) {
    const auto gap = [&](double at) {
      const Equilibrium less = settle(at * (1 - kNudge), index - 1);
      const Equilibrium more = settle(std::min(most_intensity_, at * (1 + kNudge)), index - 1);
      return slope(less, more) / first_slope - share;
    };
    const double intensity = rung(index).intensity;
    const Probe probe{intensity, gap(intensity)};
    if (reach_ != Reach::kReached) return reach_;
    if (probe.value < 0) {
      settle(find_root(gap, below, probe, 1e-9), index - 1);
      return reach_;
    }
    below = probe;
  }
  return Reach::kUnreachable;
}

// A yield that is highest at the heaviest fishing, or at none, has no maximum.
Reach TargetSearch::maximise(bool total) {
  const auto worth = [&](const Equilibrium& at) {
    return yield(at) > 0 ? yield(at) * (total ? at.recruits : 1) : 0;
  };
  if (rung(0).reach != Reach::kReached) return rung(0).reach;
  std::size_t best = 0;
  std::size_t last = 0;
  while (last < kTopRung && rung(last + 1).reach == Reach::kReached) {
    ++last;
    if (worth(rung(last).equilibrium) > worth(rung(best).equilibrium)) best = last;
  }
  if (best == last && last < kTopRung) return rung(last + 1).reach;

  const std::size_t lower = best == 0 ? 0 : best - 1;
  const double peak = find_peak([&](double at) { return worth(settle(at, lower)); },
                                rung(lower).intensity, rung(std::min(best + 1, last)).intensity);
  const double most = worth(settle(peak, lower));
  const bool has_peak =
      peak > kLightest && std::isfinite(most) && most > worth(rung(last).equilibrium) * (1 + 1e-10);
  return has_peak ? reach_ : Reach::kUnreachable;
}

}  // namespace halibut
