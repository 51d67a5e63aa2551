// A stock, as the engine sees it.
#ifndef HALIBUT_DYNAMICS_MODEL_H
#define HALIBUT_DYNAMICS_MODEL_H

#include <cstddef>
#include <deque>
#include <memory>
#include <optional>
#include <vector>

#include "biology/recruitment.h"
#include "biology/schedule.h"
#include "biology/varying_growth.h"
#include "dynamics/outcome.h"
#include "dynamics/transfers.h"
#include "support/orders.h"

namespace halibut {

enum class Timing { kContinuous, kStart, kMid };

struct Movement {
  struct Route {
    std::size_t from;
    std::size_t to;
  };
  std::vector<Route> routes;
  Rows rates;                                  // a row for each route
  Rows staying;                                // a row for each area
  std::shared_ptr<const Transfers> transfers;  // where fish move among more than two areas

  // Sets `staying` to what `rates` leave, and `transfers`.
  void follow_rates(const Shape& shape);
};

// The inputs of a stretch of years in which none changes.
struct Period {
  Schedule schedule;
  Movement movement;
  std::vector<double> recruit_share;  // by area, and their means where they vary
  std::vector<double> share_centres;  // that give those means; see biology/recruit_shares.h
};

// The years of a run, or of the past.
struct Calendar {
  std::vector<std::size_t> period_of_year;
  // By year, and NaN where not given: the recruits, or else their multiple of the curve's.
  std::vector<double> recruits;
  std::vector<double> multipliers;
  std::vector<double> known;  // by year, where a series of recruits stands in for the curve
  // By fleet, area and year, where the fishing is part of the past and no policy's choice.
  std::vector<Order> orders;
  bool is_past = false;  // the past has no random draws, regimes or weight scenario

  std::size_t years() const { return period_of_year.size(); }
};

// One population as a run finds it.
struct PopulationState {
  Rows numbers;                 // a row for each area
  std::vector<double> parents;  // the spawning biomass of the last `lag` years, if there is a past
  std::optional<Rows> weights;  // after a past of density-dependent growth
};

// All that crosses from the past into a run. Only Members::vary_start() changes it.
struct StartingState {
  PopulationState stock;
  PopulationState twin;  // never fished
  // After a past the first year's recruits are still to come, and move as the older fish did.
  std::shared_ptr<const Movement> entry;
  std::vector<double> last_catches;  // these two by fleet and area, if there is a past
  std::vector<double> last_rates;
  double last_multiplier = kNone;  // of the last past recruits, where those were given
  bool fell_short = false;         // whether the stock failed to give some past catch
  double numbers_scale = 1;        // by which a draw has multiplied the stock's numbers
};

struct Unfished {
  double recruits = 0;
  double spawning_biomass = 0;        // at spawning time
  double start_spawning_biomass = 0;  // at the start of the year, which is what managers use
};

// Fishing rates that are held in proportion, by area and fleet.
struct RelativeRates {
  std::vector<double> scaled;  // multiplied by a common factor
  std::vector<double> fixed;   // added as they are
  // If given, a control rule finds its factor on `scaled`, and applies it to these.
  std::vector<double> forecast;

  bool empty() const { return scaled.empty(); }
  const std::vector<double>& advised() const { return forecast.empty() ? scaled : forecast; }

  // For one area in place of all: each fleet's mean over the areas, by `weight(area, fleet)`.
  template <typename Weight>
  void pool(const RelativeRates& by_area, const Shape& shape, Weight weight) {
    scaled.assign(shape.fleets, 0);
    fixed = forecast = scaled;
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      double total = 0;
      for (std::size_t area = 0; area < shape.areas; ++area) {
        const std::size_t slot = area * shape.fleets + fleet;
        const double part = weight(area, fleet);
        total += part;
        scaled[fleet] += part * by_area.scaled[slot];
        fixed[fleet] += part * by_area.fixed[slot];
        forecast[fleet] += part * by_area.advised()[slot];
      }
      if (total == 0) continue;
      for (std::vector<double>* rates : {&scaled, &fixed, &forecast}) (*rates)[fleet] /= total;
    }
  }
};

using Past = std::deque<PastYear>;

struct ModelWithoutPeriods {
  Shape shape;
  Timing timing = Timing::kContinuous;
  bool plus_group = true;
  double spawning_time = 0;  // the share of the year before spawning
  double largest_rate = 0;   // the highest F that a policy may give, under continuous timing
  std::size_t unfished_period = 0;
  std::size_t benchmark_period = 0;  // whose inputs a control rule's fishing rate is found on
  RelativeRates relative_rates;
  Recruitment recruitment;
  Growth growth;
  Calendar calendar;
  const Kernels* kernels = nullptr;

  // Set by complete_model(), and then by live_through_past().
  Unfished unfished;
  StartingState start;
  std::shared_ptr<const Past> past;  // a member that took its start from Endings has none
  bool was_fished_before = false;    // whether the past began with other fish than the twin's
};

// The periods are most of a model's memory, and stand apart so that a copy can choose among them.
struct Model : ModelWithoutPeriods {
  std::vector<Period> periods;
};

// At the start of the year.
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

// The females left at spawning time, N survival^spawning_time. They are `numbers` themselves where
// spawning opens the year, and otherwise are written to the row `scratch`.
const double* spawners(const Model& model, const double* numbers, const double* survival,
                       double* scratch);

// At spawning time, in a year without fishing.
double unfished_spawning_biomass(const Model& model, const Schedule& schedule, const Rows& numbers,
                                 double* scratch);

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_MODEL_H
