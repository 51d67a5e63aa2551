#include "simulation/spr_gauge.h"

#include <algorithm>
#include <memory>
#include <stdexcept>

#include "equilibrium/steady_state.h"

namespace halibut {

SprGauge make_spr_gauge(const Model& model, const Settings& settings) {
  const Shape& shape = model.shape;
  return [&model, &settings, &shape, solver = CatchSolver(model, settings.max_f),
          steady = std::make_shared<SteadyState>(model), survival = Rows(shape.areas, shape)](
             const StockView& stock, const Order* orders) mutable {
    for (std::size_t area = 0; area < shape.areas; ++area) {
      solver.forget();
      if (solver.solve(stock.schedule[area], stock.numbers[area], orders + area * shape.fleets) ==
          CatchSolver::Status::kFailed) {
        throw std::runtime_error("No fishing rates were found for the SPR rule. Lower `max_f`.");
      }
      std::copy_n(solver.mortality().survival(), shape.width(), survival[area]);
    }
    const Movement& movement = model.periods[settings.period_of_year[stock.year]].movement;
    const double fished =
        spawning_biomass(model, stock.schedule, steady->per_recruit(survival, movement));
    return fished / spawning_biomass(model, stock.schedule,
                                     steady->unfished_per_recruit(stock.schedule, movement));
  };
}

}  // namespace halibut
