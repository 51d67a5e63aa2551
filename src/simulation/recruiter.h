// One replicate's recruits, for the stock and for its unfished twin.
#ifndef HALIBUT_SIMULATION_RECRUITER_H
#define HALIBUT_SIMULATION_RECRUITER_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "dynamics/model.h"

namespace halibut {

// A value of the stock, and the same of its twin.
struct StockAndTwin {
  double stock = 0;
  double twin = 0;
};

class Recruiter {
 public:
  void start(const Model& model, const ReplicateKey& key) {
    model_ = &model;
    const Recruitment& recruitment = model.recruitment;
    parents_.resize(recruitment.lag + model.calendar.years());
    const StartingState& state = model.start;
    has_early_parents_ = state.entry != nullptr;
    for (std::size_t year = 0; year < state.stock.parents.size(); ++year) {
      parents_[year] = {state.stock.parents[year], state.twin.parents[year]};
    }
    given_multiplier_ = state.last_multiplier;
    regime_ = deviation_ = 1;
    if (model.calendar.is_past) return;
    deviations_.start(recruitment.variation, key, Process::kRecruitment);
    regimes_.start(recruitment.regimes, key);
  }

  // Parents from before the model's first year are taken to equal that year's spawners. A draw's
  // scale on the stock reaches its first recruits directly, and so not through their parents too.
  void note_spawners(std::size_t year, StockAndTwin spawners) {
    const std::size_t lag = model_->recruitment.lag;
    if (year == 0 && !has_early_parents_) std::fill_n(parents_.begin(), lag, spawners);
    if (year + lag == 0) spawners.stock /= model_->start.numbers_scale;
    parents_[year + lag] = spawners;
  }

  // Draws for the next recruits. Their deviation goes on from that of any that were given.
  void draw() {
    if (model_->calendar.is_past) return;
    if (!std::isnan(given_multiplier_)) deviations_.continue_from(given_multiplier_);
    regime_ = regimes_.next();
    deviation_ = deviations_.next();
  }

  // The twin's recruits are the stock's times curve(twin) / curve(stock).
  StockAndTwin recruits(std::size_t year) {
    const StockRecruitCurve& curve = model_->recruitment.curve;
    const double known = model_->calendar.known[year];
    const double of_stock = std::isnan(known) ? curve.recruits(parents_[year].stock) : known;
    const double of_twin = std::isnan(known) ? curve.recruits(parents_[year].twin) : known;
    const double given = model_->calendar.recruits[year];
    const double strength =
        std::isnan(given) ? model_->calendar.multipliers[year] : given / of_stock;
    given_multiplier_ = std::isfinite(strength / regime_) ? strength / regime_ : kNone;
    if (!std::isnan(given)) return {given, of_stock > 0 ? given * (of_twin / of_stock) : given};
    const double multiplier = std::isnan(strength) ? regime_ * deviation_ : strength;
    return {multiplier * of_stock, multiplier * of_twin};
  }

  // Hands on what the recruits after the calendar's last year will need.
  void finish(StartingState& state) const {
    for (std::size_t year = model_->calendar.years(); year < parents_.size(); ++year) {
      state.stock.parents.push_back(parents_[year].stock);
      state.twin.parents.push_back(parents_[year].twin);
    }
    state.last_multiplier = given_multiplier_;
  }

 private:
  const Model* model_ = nullptr;
  std::vector<StockAndTwin> parents_;  // of each year's recruits
  bool has_early_parents_ = false;
  Deviations deviations_;
  RegimeClock regimes_;
  double regime_ = 1;
  double deviation_ = 1;
  double given_multiplier_ = kNone;  // of the latest recruits, if they were given and not drawn
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_RECRUITER_H
