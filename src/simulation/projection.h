// The year step: one replicate of the stock, and of its unfished twin.
#ifndef HALIBUT_SIMULATION_PROJECTION_H
#define HALIBUT_SIMULATION_PROJECTION_H

#include <cstddef>
#include <vector>

#include "biology/recruit_shares.h"
#include "dynamics/catch_solver.h"
#include "dynamics/population.h"
#include "equilibrium/spr_gauge.h"
#include "management/policy.h"
#include "simulation/recruiter.h"
#include "simulation/sizes.h"
#include "simulation/stock_channels.h"

namespace halibut {

// It serves one replicate after another, each with its own model of the same shape. The twin is
// never fished and meets the same recruitment and weights: its spawning biomass is the dynamic
// unfished level.
class Projection {
 public:
  Projection(const Model& model, double max_f, const StockChannels& channels);

  void start(const Beginning& beginning);
  // Step 1: survivors age, recruits enter, all move, and the year's sizes are set.
  void open_year(std::size_t year);
  // For step 2, in which a manager gives the orders.
  StockView view() const {
    return {year_,        *model_, *period_, *schedule_, stock_.numbers(), spawning_biomass_.data(),
            twin_biomass_};
  }
  // Step 3: fishing, natural mortality and spawning. True if any fleet was capped.
  bool close_year(const Order* orders, double* record);
  // The same for a year of the past, which has its own orders and no draws, and is not measured.
  bool live_year(double* record);
  // From close_year() until the next open_year().
  const Outcome& outcome() const { return outcome_; }

  // After the calendar's last year: the state from which later years go on.
  StartingState finish();

 private:
  void renew(StockAndTwin recruits, const Movement& movement);
  bool has_random_shares() const {
    return model_->recruitment.share_variation.sigma > 0 && !model_->calendar.is_past;
  }
  void admit_recruits();
  void take_spawning_biomass();
  double twin_spawning_biomass(bool at_spawning);
  void survive();
  bool fish(const Order* orders);
  void spawn(double* record);
  void record_area(std::size_t area, const Order* orders, double* record);

  const StockChannels& channels_;
  const Model* model_;
  Population stock_;
  Population twin_;
  Recruiter recruiter_;
  RecruitShares random_shares_;
  Sizes sizes_;
  std::vector<CatchSolver> solvers_;  // one for each area, so that each starts from its last rates
  SprGauge gauge_;

  std::size_t year_ = 0;
  const Period* period_ = nullptr;
  const Schedule* schedule_ = nullptr;
  const std::vector<double>* shares_ = nullptr;  // of this year's recruits, by area
  const Movement* entry_ =
      nullptr;           // that this year's recruits met; null if they were there already
  double recruits_ = 0;  // that entered this year
  std::vector<double> spawning_biomass_;  // by area, at the start of the year
  double twin_biomass_ = 0;
  Outcome outcome_;
  SurvivalByArea survival_;
  std::vector<double> by_fleet_;
  Rows scratch_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_PROJECTION_H
