// Survival and catch at given fishing rates, under each timing.
#ifndef HALIBUT_DYNAMICS_MORTALITY_H
#define HALIBUT_DYNAMICS_MORTALITY_H

#include <vector>

#include "dynamics/model.h"

namespace halibut {

// One area's year. A fleet's catch in numbers is rate * vulnerability * exposure.
//
//   timing      survival                            exposure
//   continuous  exp(-Z)                             N (1 - exp(-Z)) / Z
//   start       (1 - sum(v u)) exp(-M)              N
//   mid         (exp(-M/2) - sum(v u)) exp(-M/2)    N
class YearMortality {
 public:
  explicit YearMortality(const Model& model);

  // Turns to another model of the same shape.
  void bind(const Model& model) { model_ = &model; }

  // `rates` has one value for each fleet. A discrete rate that would take more fish than there are
  // gives a survival of zero: the caller must keep within available(). Under continuous timing,
  // `pairs` may ask for the derivatives of exposed() by the rates; see Fates.
  void apply(const AreaSchedule& area, const double* rates, const double* numbers,
             double* pairs = nullptr);

  // Continuous timing: follows a change in the rates that moves no Z by more than kLargestNudge,
  // in all, from the last apply(). The error is then below 3e-11.
  static constexpr double kLargestNudge = 1e-5;
  void nudge(const AreaSchedule& area, const double* change);

  const double* survival() const { return rows_[kSurvival]; }
  const double* exposure() const { return exposure_; }
  // Continuous timing: each fleet's dead catch per unit of its rate.
  const double* exposed() const { return exposed_.data(); }

  // Discrete timings: the share of the year's starting fish that are there to be caught.
  const double* available(const AreaSchedule& area) const {
    return model_->timing == Timing::kMid ? area.half_year_survival[0] : ones_[0];
  }

  // Discrete timings: the share of the fish that escape the fleets that then lives to the year's
  // end.
  const double* afterwards(const AreaSchedule& area) const {
    return model_->timing == Timing::kMid ? area.half_year_survival[0] : area.natural_survival[0];
  }

  // Discrete timings: true when the last rates took over `share` of the available fish of a cell.
  bool took_more_than(double share, const AreaSchedule& area) const;

 private:
  enum Row : std::size_t { kSurvival, kExposure, kSlope, kEscaping, kRowCount };

  const Model* model_;
  Rows rows_;
  Rows ones_;
  std::vector<double> exposed_;
  const double* exposure_ = nullptr;
  double heaviest_ = 0;  // bound on sum(v rate) in any cell
};

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_MORTALITY_H
