// The year step: one replicate of the stock, and of its unfished twin.
#ifndef HALIBUT_SIMULATION_PROJECTION_H
#define HALIBUT_SIMULATION_PROJECTION_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "dynamics/catch_solver.h"
#include "dynamics/population.h"
#include "simulation/record.h"

namespace halibut {

struct Settings {
  std::int64_t seed = 0;
  std::vector<std::size_t> period_of_year;
  double max_f = 0;

  std::size_t years() const { return period_of_year.size(); }
};

// Everything is allocated on construction, and serves one replicate after another.
// The twin starts unfished and meets the same recruitment and weights: its spawning biomass is
// the dynamic unfished level.
class Projection {
 public:
  Projection(const Model& model, const Settings& settings, const RecordLayout& layout);

  void start(const ReplicateKey& key);
  // Step 1: this year's sizes and spawning biomass.
  void open_year(std::size_t year);
  StockView view() const { return {year_, *schedule_, stock_.numbers(), spawning_biomass_.data()}; }
  // Steps 2 to 4: fishing and death, ageing and recruitment, movement. True if any was capped.
  bool close_year(const Order* orders, double* record);

 private:
  void set_schedule();
  bool fish(std::size_t area, const Order* orders, double* record);
  double twin_spawning_biomass();

  const Model& model_;
  const Settings& settings_;
  const RecordLayout& layout_;
  Population stock_;
  Population twin_;
  std::vector<CatchSolver> solvers_;  // one for each area, so that each starts from its last rates
  Deviations recruitment_deviations_;
  RegimeClock regimes_;

  std::size_t year_ = 0;
  double recruits_ = 0;  // that entered this year
  const Period* period_ = nullptr;
  const Schedule* schedule_ = nullptr;
  std::vector<double> spawning_biomass_;
  std::vector<double> by_fleet_;

  // Used only where growth varies.
  Schedule resized_;
  double multiplier_ = kNone;
  Deviations weight_deviations_;
  std::optional<CohortWeights> weights_;
  std::optional<CohortWeights> twin_weights_;
  Rows scratch_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_PROJECTION_H
