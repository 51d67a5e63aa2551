#include "equilibrium/unfished.h"

#include <utility>

#include "equilibrium/steady_state.h"

namespace halibut {

double unfished_spawning_per_recruit(const Model& model) {
  const Period& period = model.periods[model.unfished_period];
  SteadyState steady(model);
  Rows scratch(1, model.shape);
  return unfished_spawning_biomass(model, period.schedule, steady.unfished_per_recruit(period),
                                   scratch[0]);
}

Rows settle_unfished(Model& model) {
  const Period& period = model.periods[model.unfished_period];
  SteadyState steady(model);
  Rows numbers = steady.unfished_per_recruit(period);

  StockRecruitCurve& curve = model.recruitment.curve;
  if (model.growth.kind == Growth::Kind::kDensityDependent) {
    Rows crowd = numbers;
    crowd.scale(curve.r0);
    CohortWeights weights(model.shape, model.growth, *model.kernels, true);
    weights.settle(crowd);
    for (Period& each : model.periods) weights.apply(each.schedule);
  }
  Rows scratch(1, model.shape);
  const double per_recruit = unfished_spawning_biomass(model, period.schedule, numbers, scratch[0]);
  if (!model.recruitment.is_ssb0_given) curve.ssb0 = curve.r0 * per_recruit;
  const double recruits =
      model.recruitment.is_ssb0_given ? curve.equilibrium_recruits(per_recruit) : curve.r0;
  model.unfished = {recruits, recruits * per_recruit,
                    recruits * spawning_biomass(model, period.schedule, numbers)};
  numbers.scale(recruits);
  return numbers;
}

void complete_model(Model& model, std::optional<Rows> stock, std::optional<Rows> twin) {
  for (Period& period : model.periods) {
    for (AreaSchedule& area : period.schedule.distinct) {
      area.derive(model.shape, model.growth.length_weight.b, *model.kernels);
    }
  }
  const Rows unfished = settle_unfished(model);
  model.start = {};
  model.start.stock.numbers = std::move(stock).value_or(unfished);
  model.start.twin.numbers = std::move(twin).value_or(unfished);
}

}  // namespace halibut
