// The structure of a statistical catch-at-age model: what is fixed before any data are seen.
#ifndef HALIBUT_ASSESSMENT_DESIGN_H
#define HALIBUT_ASSESSMENT_DESIGN_H

#include <cmath>
#include <cstddef>
#include <vector>

#include "biology/stock_recruit.h"
#include "kernels/cells.h"

namespace halibut::assessment {

// A fleet or a survey.
struct Source {
  enum class Curve { kGiven, kLogistic, kDomed };

  std::size_t owner = 0;        // the source whose selectivity it uses; usually itself
  Curve curve = Curve::kGiven;  // the owner's
  bool by_sex = false;
  std::size_t first_age = 0;  // positions among the ages; selectivity is 0 outside them
  std::size_t last_age = 0;
  double timing = 0;  // the share of the year before its index, and before a survey's age sample
  bool in_numbers = false;
  double log_catchability = 0;  // the prior; a precision of 0 means that there is none
  double catchability_precision = 0;

  // Simulated assessors who were not told what to do: see curve_choice.h.
  bool chooses_curve = false;
  bool chooses_by_sex = false;

  bool estimated() const { return curve != Curve::kGiven; }
};

// Recruits over r0, and d ln(recruits) / d ln(spawning biomass).
struct CurvePoint {
  double recruits;
  double elasticity;
};

// At d times the unfished spawning biomass. An optimum can lie on the corner of a hockey stick,
// where no gradient is 0. So the corner may be rounded: a parabola within a tenth of it.
inline CurvePoint curve_at(const StockRecruitCurve& curve, double d, bool is_rounded) {
  using Kind = StockRecruitCurve::Kind;
  constexpr double kReach = 0.1;
  const double h = curve.steepness;
  const double recruits = curve.recruits(d);
  if (curve.kind == Kind::kBevertonHolt) {
    return {recruits, h == 1 ? 0 : (1 - h) / (1 - h + (5 * h - 1) * d)};
  }
  if (curve.kind == Kind::kRicker) return {recruits, 1 - std::log(5 * h) / 0.8 * d};
  if (curve.kind == Kind::kConstant) return {recruits, 0};
  const double line = 5 * h * d;
  if (!is_rounded || std::abs(line - 1) >= kReach) return {recruits, line < 1 ? 1.0 : 0.0};
  const double bend = (line - 1 + kReach) / (2 * kReach);
  const double rounded = line - kReach * bend * bend;
  return {rounded, line * (1 - bend) / rounded};
}

// Pope's takes the catch at one moment, and Baranov's all through the year.
enum class CatchEquation { kPope, kBaranov };

struct Design {
  // The first year's ages: at the unfished equilibrium; with a deviation each; or with deviations
  // from an equilibrium under an estimated harvest rate.
  enum class Initial { kUnfished, kDeviations, kFished };

  static constexpr double kLeastSigma = 0.01;

  Shape shape;                  // one area
  std::vector<Source> sources;  // the first shape.fleets are the fleets
  double youngest_age = 1;
  bool plus_group = true;
  CatchEquation equation = CatchEquation::kPope;
  double catch_time = 0.5;  // Pope's: the share of the year's natural mortality before the catch
  // Of the log catches, where each has its rate as a parameter; 0 where they are taken exactly.
  double catch_sd = 0;
  double spawning_time = 0;
  double female_share = 0.5;
  std::size_t lag = 1;
  StockRecruitCurve curve;  // with r0 and ssb0 of 1
  double sigma = 1;
  bool ramps_bias = false;    // see Problem::settle()
  double mean_deviation = 0;  // of the first year's ages, and of the recruits of `past_years`
  std::size_t past_years = 0;
  Initial initial = Initial::kDeviations;
  std::size_t initial_fleet = 0;  // whose selectivity the initial harvest rate has

  bool is_baranov() const { return equation == CatchEquation::kBaranov; }
  bool has_free_rates() const { return catch_sd > 0; }
  double sex_share(std::size_t sex) const {
    return shape.sexes == 1 ? 1 : sex == 0 ? female_share : 1 - female_share;
  }
  // Parents from before the first year are taken to equal the first year's spawners.
  std::size_t parent_year(std::size_t year) const { return year > lag ? year - lag : 0; }
  // With a lag of 0 and spawning within the year, the year's recruits follow from its fishing.
  bool recruits_after_fishing() const { return lag == 0 && spawning_time > 0; }
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_DESIGN_H
