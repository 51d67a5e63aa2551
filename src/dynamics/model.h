// A stock, as the engine sees it.
#ifndef HALIBUT_DYNAMICS_MODEL_H
#define HALIBUT_DYNAMICS_MODEL_H

#include <cstddef>
#include <vector>

#include "biology/recruitment.h"
#include "biology/schedule.h"
#include "biology/varying_growth.h"

namespace halibut {

enum class Timing { kContinuous, kStart, kMid };

struct Movement {
  struct Route {
    std::size_t from;
    std::size_t to;
  };
  std::vector<Route> routes;
  Rows rates;    // a row for each route
  Rows staying;  // a row for each area
};

// The inputs of a stretch of years in which none changes.
struct Period {
  Schedule schedule;
  Movement movement;
};

struct Model {
  Shape shape;
  Timing timing = Timing::kContinuous;
  bool plus_group = true;
  std::vector<Period> periods;  // the first defines the unfished state
  Recruitment recruitment;
  Growth growth;
  const Kernels* kernels = nullptr;

  // Set by complete_model().
  double unfished_recruits = 0;
  double unfished_spawning_biomass = 0;
  Rows unfished;  // numbers; a row for each area
  Rows initial;
};

// Females at the start of the year.
inline double spawning_biomass(const Model& model, const AreaSchedule& area,
                               const double* numbers) {
  return model.kernels->dot(area.spawning_weight[0], numbers, model.shape.sex_width());
}

inline double spawning_biomass(const Model& model, const Schedule& schedule, const Rows& numbers) {
  double total = 0;
  for (std::size_t area = 0; area < model.shape.areas; ++area) {
    total += spawning_biomass(model, schedule[area], numbers[area]);
  }
  return total;
}

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_MODEL_H
