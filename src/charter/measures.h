// What a charter measure does to one subarea's harvest. Equations are numbered as in Meyer (2012).
#ifndef HALIBUT_CHARTER_MEASURES_H
#define HALIBUT_CHARTER_MEASURES_H

#include <algorithm>
#include <cstddef>
#include <limits>
#include <vector>

#include "charter/lengths.h"

namespace halibut::charter {

constexpr double kNoLimit = std::numeric_limits<double>::infinity();

// The size limits in force together, in inches. A maximum size and a reverse slot exclude each
// other, and the minimum is at most any other limit.
struct SizeLimits {
  double min_in = 0;
  double max_in = kNoLimit;
  double lower_in = kNoLimit;
  double upper_in = kNoLimit;
  double highgrading = 1;
  double second_max_in = kNoLimit;
  bool second_hybrid = false;
};

// The cuts that these limits need, in order, from below every fish to above every fish.
std::vector<double> cuts_for(const std::vector<SizeLimits>& options);

// Fish kept, and the legal and illegal parts of as many fish of the reference sizes.
struct Landing {
  double fish = 0;
  double legal = 0;
  Tally illegal;

  // Anglers fish on until each illegal fish is replaced: H p / (1 - p) are released.
  Tally released() const { return illegal.share > 0 ? (fish / legal) * illegal : Tally{}; }
};
inline Landing operator+(const Landing& a, const Landing& b) {
  return {a.fish + b.fish, a.legal + b.legal, a.illegal + b.illegal};
}

struct Outcome {
  double yield = 0;
  Landing first;  // every fish, unless second fish have a limit of their own
  Landing second;
};

// Size limits as positions among the cuts. Legal fish are "small", from the minimum to the maximum
// or the foot of the slot, or "large", from the top of the slot.
class SizeRule {
 public:
  SizeRule(const SizeLimits& limits, const std::vector<double>& cuts, const Weighing& weighing);

  // Whether equation 5 is all there is to the rule.
  bool is_plain() const { return !has_max_ && !limits_second_ && highgrading_ == 1; }

  // `below` is the subarea's tally at each cut. The yield is NaN if no fish can replace another.
  // `weight_error` multiplies the sample's mean weight, but not the weight at a second fish's
  // limit. A caller who knows that the rule is plain can have the other cases compiled away.
  template <bool kPlain = false>
  [[gnu::always_inline]] Outcome apply(const Tally* below, double harvest, double second_share,
                                       double weight_error = 1) const {
    const Tally all = below[end_];
    const Tally small = below[small_to_] - below[small_from_];
    const Tally large = all - below[large_from_];
    const Scales scales = replace_illegal<kPlain>(small.share, large.share, all.share, below);
    double mean_weight = scales.small * small.weight + scales.large * large.weight;
    if (!kPlain) mean_weight += scales.at_max * max_weight_;
    mean_weight *= weight_error;
    if (kPlain || !limits_second_)
      return {harvest * mean_weight, land(harvest, small + large, all), {}};

    // Equation 4: w = p1 w + p2 wL. Its hybrid variant takes equation 3 in place of wL.
    const Tally second_small = below[second_small_to_] - below[small_from_];
    const Tally second_large = below[second_large_to_] - below[large_from_];
    const Tally under =
        second_hybrid_ ? scales.small * second_small + scales.large * second_large : Tally{};
    const double second_weight = under.weight + std::max(0.0, 1 - under.share) * second_weight_;
    const double seconds = harvest * second_share;
    const double firsts = harvest - seconds;
    return {firsts * mean_weight + seconds * second_weight, land(firsts, small + large, all),
            land(seconds, second_small + second_large, all)};
  }

 private:
  // Shares of the projected harvest per share of the sample, and the share put at the maximum.
  struct Scales {
    double small;
    double large;
    double at_max;
  };

  template <bool kPlain>
  Scales replace_illegal(double small, double large, double all, const Tally* below) const {
    if (!kPlain && has_max_) {
      // Equation 3: w = pUL wUL + pOL wL, among the fish that reach any minimum.
      const double over = all - below[small_to_].share;
      const double scale = 1 / (small + over);
      return {scale, 0, over * scale};
    }
    // Equation 5: w = (pL wL + pU wU) / (pL + pU). A minimum size is the case of one tail.
    const double scale = 1 / (small + large);
    if (kPlain || highgrading_ == 1 || small == 0 || large == 0) return {scale, scale, 0};
    const double large_share = std::min(1.0, highgrading_ * large * scale);
    return {(1 - large_share) / small, large_share / large, 0};
  }

  static Landing land(double fish, Tally legal, Tally all) {
    return {fish, fish * legal.share, fish * (all - legal)};
  }

  std::size_t small_from_, small_to_, large_from_, second_small_to_, second_large_to_, end_;
  double max_weight_, second_weight_, highgrading_;
  bool has_max_, limits_second_, second_hybrid_;
};

// The share of the harvest beyond an annual limit, where `anglers[i]` kept `fish[i]` each.
double share_over_annual_limit(const std::vector<double>& fish, const std::vector<double>& anglers,
                               double limit);

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_MEASURES_H
