// Recruits from spawning biomass.
#ifndef HALIBUT_BIOLOGY_STOCK_RECRUIT_H
#define HALIBUT_BIOLOGY_STOCK_RECRUIT_H

#include <algorithm>
#include <cmath>
#include <limits>

namespace halibut {

// With d = S / S0 and steepness h, each curve gives R0 at d = 1, and h R0 at d = 0.2:
//   Beverton-Holt  R = R0 4 h d / (1 - h + (5 h - 1) d)
//   Ricker         R = R0 d exp(b (1 - d)), where b = log(5 h) / 0.8
//   hockey stick   R = R0 min(1, 5 h d)
struct StockRecruitCurve {
  enum class Kind { kConstant, kBevertonHolt, kRicker, kHockeyStick };

  Kind kind = Kind::kConstant;
  double r0 = 0;
  double steepness = 1;
  double ssb0 = 0;

  bool follows_spawners() const { return kind != Kind::kConstant; }

  double recruits(double spawning_biomass) const {
    if (kind == Kind::kConstant) return r0;
    if (spawning_biomass <= 0) return 0;
    if (kind == Kind::kBevertonHolt) {
      return 4 * steepness * r0 * spawning_biomass /
             (ssb0 * (1 - steepness) + spawning_biomass * (5 * steepness - 1));
    }
    const double depletion = spawning_biomass / ssb0;
    if (kind == Kind::kRicker) return r0 * depletion * std::exp(ricker_rate() * (1 - depletion));
    return r0 * std::min(1.0, 5 * steepness * depletion);
  }

  // The R that replaces itself when each recruit gives this spawning biomass: 0 if none does, and
  // infinite if the stock grows for ever. At h = 0.2 every R up to R0 replaces itself in the
  // unfished stock, and R0 is taken.
  double equilibrium_recruits(double spawning_per_recruit) const {
    if (kind == Kind::kConstant) return r0;
    const double ratio = r0 * spawning_per_recruit / ssb0;
    if (std::abs(ratio - 1) <= 1e-13) return r0;
    if (!(ratio > 0)) return 0;
    if (kind == Kind::kHockeyStick) return 5 * steepness * ratio >= 1 ? r0 : 0;
    if (5 * steepness <= 1) return ratio > 1 ? std::numeric_limits<double>::infinity() : 0;
    const double share = kind == Kind::kRicker
                             ? (1 + std::log(ratio) / ricker_rate()) / ratio
                             : 1 + (1 - steepness) * (ratio - 1) / ((5 * steepness - 1) * ratio);
    return r0 * std::max(0.0, share);
  }

 private:
  double ricker_rate() const { return std::log(5 * steepness) / 0.8; }
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_STOCK_RECRUIT_H
