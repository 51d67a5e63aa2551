// Finds the fishing that meets a target: a rate, a spawning biomass, or a point of the yield curve.
#ifndef HALIBUT_EQUILIBRIUM_TARGET_SEARCH_H
#define HALIBUT_EQUILIBRIUM_TARGET_SEARCH_H

#include <cstddef>
#include <vector>

#include "equilibrium/shared_fishery.h"

namespace halibut {

struct Target {
  // kYieldSlope is the slope of yield against effort, as a share of that at no effort. The last two
  // take no value.
  enum class Kind { kHarvestRate, kF, kRelativeSbr, kYieldSlope, kMostYield, kMostTotalYield };
  Kind kind;
  double value;
};

// Walks a fixed ladder of intensities, from no fishing to the most there can be, and refines
// between two rungs. So the lightest fishing that meets a target is found, and no result depends
// on the targets asked before it.
class TargetSearch {
 public:
  TargetSearch(const Model& model, const Allocation& allocation);

  // Call it before meet().
  void vary(const Variant& variant);

  // When the target is reached, fishery() rests there.
  Reach meet(const Target& target);
  const SharedFishery& fishery() const { return fishery_; }

 private:
  struct Rung {
    double intensity;
    SharedFishery::Mix mix;
    Reach reach;
    Equilibrium equilibrium;
  };

  const Rung& rung(std::size_t index);
  const Equilibrium& settle(double intensity, std::size_t from_rung);
  Reach meet_level(double Equilibrium::*measure, double value);
  Reach meet_slope(double share);
  Reach maximise(bool total);
  double yield(const Equilibrium& at) const { return counts_dead_ ? at.dead_catch : at.yield; }

  SharedFishery fishery_;
  bool continuous_;
  bool counts_dead_;
  double most_intensity_;
  SharedFishery::Mix mix_;
  std::vector<Rung> rungs_;        // those climbed so far
  Reach reach_ = Reach::kReached;  // the worst outcome of settle() for this target
};

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_TARGET_SEARCH_H
