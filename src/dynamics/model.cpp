#include "dynamics/model.h"

#include <algorithm>

namespace halibut {

void Movement::follow_rates(const Shape& shape) {
  staying = Rows(shape.areas, shape, 1);
  for (std::size_t route = 0; route < routes.size(); ++route) {
    double* left = staying[routes[route].from];
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      left[cell] = std::max(0.0, left[cell] - rates[route][cell]);
    }
  }
  if (shape.areas <= 2 || routes.empty()) return;
  transfers = std::make_shared<const Transfers>(shape, [&](std::size_t cell, auto set) {
    for (std::size_t area = 0; area < shape.areas; ++area) set(area, area, staying[area][cell]);
    for (std::size_t route = 0; route < routes.size(); ++route) {
      set(routes[route].from, routes[route].to, rates[route][cell]);
    }
  });
}

const double* spawners(const Model& model, const double* numbers, const double* survival,
                       double* scratch) {
  if (model.spawning_time == 0) return numbers;
  const std::size_t females = model.shape.sex_width();
  model.kernels->power(survival, 1, model.spawning_time, females, scratch);
  for (std::size_t cell = 0; cell < females; ++cell) {
    scratch[cell] = survival[cell] > 0 ? scratch[cell] * numbers[cell] : 0;
  }
  return scratch;
}

double unfished_spawning_biomass(const Model& model, const Schedule& schedule, const Rows& numbers,
                                 double* scratch) {
  double total = 0;
  for (std::size_t area = 0; area < model.shape.areas; ++area) {
    const AreaSchedule& here = schedule[area];
    total += spawning_biomass(model, here,
                              spawners(model, numbers[area], here.natural_survival[0], scratch));
  }
  return total;
}

}  // namespace halibut
