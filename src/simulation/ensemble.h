// The models of a run: one for each replicate.
#ifndef HALIBUT_SIMULATION_ENSEMBLE_H
#define HALIBUT_SIMULATION_ENSEMBLE_H

#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <vector>

#include "simulation/past.h"
#include "support/parallel.h"

namespace halibut {

// A model as it stands when the run begins, and the past that brought it there.
struct Stock {
  Model model;
  std::optional<PastInputs> past;
  std::vector<bool> scaled_curves{};  // by fleet, area and period: where `selectivity_scale` acts
  bool has_relative_rates = false;    // or else they are the rates of the last past year
  StartingState first{};              // of the past
};

// Changes to one of the stocks. NaN leaves a value as it is.
struct Draw {
  std::size_t stock = 0;
  double steepness = kNone;
  double sigma = kNone;
  double rho = kNone;
  double natural_mortality_scale = 1;
  double female_mortality_scale = 1;
  double r0_scale = 1;
  double weight_scale = 1;
  double movement_scale = 1;
  double numbers_scale = 1;
};

// A past of its own for each draw, as from an assessment's uncertainty. Each array multiplies the
// model's values, and may be null. It has the draws' values one after another, unpadded.
struct Histories {
  std::vector<Draw> draws;         // under which the pasts are lived; a run's may change more
  bool shares_last_rates = false;  // with the model, where that has no relative rates
  std::size_t years = 0;           // from the first past year
  // By age, sex and area. Without one, the start is the member's own unfished equilibrium.
  const double* initial_scale = nullptr;
  const double* twin_scale = nullptr;
  const double* recruit_scale = nullptr;      // by year
  const double* selectivity_scale = nullptr;  // by age, sex and fleet
  const double* rate_scale = nullptr;         // by fleet, area and year
};

// Where the members' own pasts end, so that the runs of an ensemble live each only once. To bound
// the memory, it keeps only the first members'.
class Endings {
 public:
  static constexpr std::size_t kMostKept = 10000;

  std::shared_ptr<const StartingState> find(std::size_t member) const;
  void keep(std::size_t member, const StartingState& state);

 private:
  mutable std::mutex mutex_;
  std::unordered_map<std::size_t, std::shared_ptr<const StartingState>> states_;
};

struct Ensemble {
  std::deque<Stock> stocks;  // all of one shape
  std::vector<Draw> draws;   // the members; if empty, the stocks are
  std::optional<Histories> histories;
  Endings* endings = nullptr;  // none for a policy that needs every year of the past

  const Model& leading() const { return stocks.front().model; }
};

// Gives one member's model at a time. A draw is built in memory that is used again for the next.
class Members {
 public:
  // `of_pasts` gives each member as it was in its own past, with every period.
  explicit Members(const Ensemble& ensemble, bool of_pasts = false)
      : ensemble_(ensemble),
        of_pasts_(of_pasts || (ensemble.histories && !ensemble.stocks[0].past)) {}
  const Model& model(std::size_t member);

 private:
  void copy_for_run(const Model& base);
  void vary(const Draw& draw, const Model& base);
  void vary_selectivity(std::size_t member);
  void vary_years(std::size_t member, std::size_t first, Calendar& calendar) const;
  void vary_start(std::size_t member);
  void take_ending(std::size_t member);
  void relive(std::size_t member, const Rows& unfished);

  const Ensemble& ensemble_;
  bool of_pasts_;
  std::unique_ptr<Members> pasts_;  // made if some member's ending has not been kept
  Model model_;
  std::vector<std::size_t> periods_;  // those of `model_` that are up to date
  std::optional<std::size_t> built_;
  const Model* alike_ = nullptr;  // whose periods those are, but for their natural mortality
};

// Fills the ensemble's endings for these members, counted from 1. A past needs all of a model's
// periods, so this is quicker, and takes less memory, than living each when its replicate begins.
void live_pasts(const Ensemble& ensemble, const std::vector<int>& members,
                const ParallelFor& parallel_for);

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_ENSEMBLE_H
