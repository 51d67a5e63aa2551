// The equilibrium of fleets whose fishing rates keep fixed proportions.
#ifndef HALIBUT_EQUILIBRIUM_RELATIVE_FISHERY_H
#define HALIBUT_EQUILIBRIUM_RELATIVE_FISHERY_H

#include <optional>
#include <vector>

#include "dynamics/mortality.h"
#include "equilibrium/spr_gauge.h"

namespace halibut {

class RelativeFishery {
 public:
  // The model and the rates must outlive it.
  RelativeFishery(const Model& model, const Period& period, const RelativeRates& rates);

  // The SPR with the scaled rates times `factor`.
  double spr(double factor);

  // The factor that leaves this SPR; 0 if the fixed rates alone leave less, and none if the
  // heaviest fishing leaves more.
  std::optional<double> factor_for(double target);

 private:
  double highest_factor() const;

  const Model& model_;
  const Period& period_;
  const RelativeRates& relative_;
  std::vector<YearMortality> mortality_;  // by area
  SurvivalByArea survival_;
  SprGauge gauge_;
  Rows one_fish_;
  std::vector<double> rates_;
};

}  // namespace halibut

#endif  // HALIBUT_EQUILIBRIUM_RELATIVE_FISHERY_H
