// One replicate's performance measures, gathered year by year.
#ifndef HALIBUT_SIMULATION_SUMMARY_H
#define HALIBUT_SIMULATION_SUMMARY_H

#include <cstddef>
#include <vector>

#include "support/channels.h"

namespace halibut {

// The same code serves a run in progress and the stored years of a finished one.
class Summary {
 public:
  explicit Summary(const Channels& channels);

  std::vector<Label> labels() const;
  void reset();
  void add(const double* record);
  // Writes the measures, `stride` apart, in the order of labels().
  void write(double* values, std::size_t stride) const;

 private:
  // A series of catches.
  struct Catches {
    double first = 0;
    double last = 0;
    double sum = 0;
    double change = 0;

    void add(double value, bool is_first);
    // Average annual variation: sum |C[y] - C[y - 1]| / sum C[y], both from the second year.
    double variation(double years) const;
  };
  // Spawning biomass against a reference.
  struct Status {
    double sum = 0;
    double lowest = 0;
    double below_30 = 0;
    double below_20 = 0;

    void add(double ratio, bool is_first);
  };

  template <typename Visitor>
  void each_measure(Visitor visit) const;

  const Channels& channels_;
  std::size_t unfished_;
  std::size_t dynamic_unfished_;
  std::size_t female_catch_;
  std::vector<std::size_t> spawning_biomass_;  // by area
  std::vector<std::size_t> limit_;             // by area and fleet, as are the next two
  std::vector<std::size_t> catch_;
  std::vector<std::size_t> landed_;

  double years_ = 0;
  std::vector<double> sums_;  // of each recorded value
  double final_ratio_ = 0;
  Status fixed_;
  Status dynamic_;
  Catches total_;
  double squared_departures_ = 0;  // of the total catch from its first value, for precision
  std::vector<Catches> by_fleet_;
  std::vector<Catches> by_area_and_fleet_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_SUMMARY_H
