// The models of a run: one for each replicate.
#ifndef HALIBUT_SIMULATION_ENSEMBLE_H
#define HALIBUT_SIMULATION_ENSEMBLE_H

#include <cstddef>
#include <deque>
#include <optional>
#include <vector>

#include "simulation/past.h"

namespace halibut {

// A model as it stands when the run begins, and the past that brought it there.
struct Stock {
  Model model;
  std::optional<PastInputs> past;
};

// Changes to one of the stocks. NaN leaves a value as it is.
struct Draw {
  std::size_t stock = 0;
  double steepness = kNone;
  double sigma = kNone;
  double rho = kNone;
  double natural_mortality_scale = 1;
  double r0_scale = 1;
  double weight_scale = 1;
  double movement_scale = 1;
  double numbers_scale = 1;
};

// A past of its own for each draw, as from an assessment's uncertainty. The draw's changes then
// hold from the first past year. Each array has the draws' values one after another, unpadded.
struct Histories {
  std::size_t years = 0;                      // any later past years are the model's
  const double* initial = nullptr;            // by age, sex and area
  const double* twin = nullptr;               // likewise; null for the unfished equilibrium
  const double* recruits = nullptr;           // by year
  const double* selectivity_scale = nullptr;  // by age, sex and fleet
  const double* rate_scale = nullptr;         // by fleet, area and year; may be null
};

struct Ensemble {
  std::deque<Stock> stocks;  // all of one shape
  std::vector<Draw> draws;   // the members; if empty, the stocks are
  std::optional<Histories> histories;

  const Model& leading() const { return stocks.front().model; }
};

// Gives one member's model at a time. A draw is built in memory that is used again for the next.
class Members {
 public:
  explicit Members(const Ensemble& ensemble) : ensemble_(ensemble) {}
  const Model& model(std::size_t member);

 private:
  void copy_for_run(const Model& base);
  void vary(const Draw& draw, const Model& base);
  void vary_start(std::size_t member, const Rows& unfished);
  void relive(std::size_t member, const Rows& unfished);

  const Ensemble& ensemble_;
  Model model_;
  std::vector<std::size_t> periods_;  // those of `model_` that are up to date
  std::optional<std::size_t> built_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_ENSEMBLE_H
