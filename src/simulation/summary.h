// One replicate's performance measures, gathered year by year.
#ifndef HALIBUT_SIMULATION_SUMMARY_H
#define HALIBUT_SIMULATION_SUMMARY_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "simulation/catch_history.h"
#include "simulation/years_below.h"
#include "support/channels.h"

namespace halibut {

// The number of years that a summary covers, and the levels that it compares them with.
struct SummarySettings {
  std::size_t years = 0;
  std::vector<double> thresholds;  // of spawning biomass, as shares of unfished
  double spr_limit = 0;
};

// The same code serves a run in progress and the stored years of a finished one. A summary is most
// of the memory of a large run, so it holds no measure that R can add up from the others.
class Summary {
 public:
  Summary(const Channels& channels, const SummarySettings& settings);

  std::vector<Label> labels() const;
  std::size_t bytes_below() const { return below_.bytes(); }
  void reset();
  void add(const double* record);
  // Writes the measures, `stride` apart, in the order of labels(), and the tracks of YearsBelow.
  void write(double* values, std::size_t stride, std::uint8_t* below) const;

 private:
  // The sum over years of one channel.
  struct Sum {
    std::size_t channel;
    double value = 0;
  };
  // Over the years in which a channel has a value.
  struct Mean {
    std::size_t channel;
    double sum = 0;
    int years = 0;
  };
  // One fleet in one area.
  struct Fishery {
    std::size_t catch_channel;
    Sum limit;
    Sum landed;
    CatchHistory catches;
  };

  void add_stock(const double* record);
  double add_catches(const double* record);
  void add_management(const double* record, double total_catch);

  // With one area a fleet is a fishery, and with one fleet the total is that fleet. Such a series
  // is gathered only once.
  const CatchHistory& of_fleet(std::size_t fleet) const {
    return channels_.areas() == 1 ? fisheries_[fleet].catches : by_fleet_[fleet];
  }
  const CatchHistory& total() const { return channels_.fleets() == 1 ? of_fleet(0) : total_; }

  template <typename Visitor>
  void each_measure(Visitor visit) const;

  const Channels& channels_;
  std::size_t unfished_;
  std::size_t dynamic_unfished_;
  std::optional<std::size_t> spr_;  // absent from runs of format 1
  std::optional<std::size_t> true_ofl_;
  std::vector<std::size_t> total_limit_;  // the channels that add up to the policy's total limit
  bool has_tcey_ = false;
  double spr_limit_;

  std::size_t years_ = 0;
  std::vector<Sum> spawning_biomass_;  // by area
  double static_sum_ = 0;              // these four are of spawning biomass over unfished
  double dynamic_sum_ = 0;
  double lowest_ratio_ = 0;
  double final_ratio_ = 0;
  YearsBelow below_;

  std::vector<Fishery> fisheries_;  // by area and fleet
  std::vector<CatchHistory> by_fleet_;
  CatchHistory total_;
  double squared_departures_ = 0;  // of the total catch from its first value, for precision
  Sum female_catch_;

  double spr_sum_ = 0;
  int years_below_spr_ = 0;
  int years_above_ofl_ = 0;
  CatchHistory limits_;
  std::vector<Mean> of_policy_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_SUMMARY_H
