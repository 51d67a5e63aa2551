// How many fish enter the first age.
#ifndef HALIBUT_BIOLOGY_RECRUITMENT_H
#define HALIBUT_BIOLOGY_RECRUITMENT_H

#include <cstddef>
#include <vector>

#include "support/deviations.h"

namespace halibut {

// R = 4 h R0 S / (S0 (1 - h) + S (5 h - 1))
struct BevertonHolt {
  double r0 = 0;
  double steepness = 1;
  double ssb0 = 0;

  double recruits(double spawning_biomass) const {
    if (spawning_biomass <= 0) return 0;
    return 4 * steepness * r0 * spawning_biomass /
           (ssb0 * (1 - steepness) + spawning_biomass * (5 * steepness - 1));
  }

  // The R that replaces itself when each recruit gives this spawning biomass; 0 if none does.
  double equilibrium_recruits(double spawning_per_recruit) const {
    const double surplus = 4 * steepness * r0 * spawning_per_recruit - ssb0 * (1 - steepness);
    return surplus > 0 ? surplus / ((5 * steepness - 1) * spawning_per_recruit) : 0;
  }
};

// Levels of recruitment that follow each other in a cycle.
struct Regimes {
  std::vector<double> multipliers{1};
  std::size_t shortest = 1;  // years
  std::size_t longest = 1;
  bool random_start = false;
};

struct Recruitment {
  bool follows_spawners = true;
  BevertonHolt curve;         // without a link to spawners, only r0 is used: the unfished level
  std::vector<double> known;  // by year of the run; empty where the mean is r0 throughout
  std::vector<double> share;  // by area
  Variation variation;
  Regimes regimes;

  // Before regimes and deviations: the recruits of `year`, from last year's spawning biomass.
  double expected(std::size_t year, double spawning_biomass) const {
    if (follows_spawners) return curve.recruits(spawning_biomass);
    return known.empty() ? curve.r0 : known[year];
  }

  double equilibrium_recruits(double spawning_per_recruit) const {
    return follows_spawners ? curve.equilibrium_recruits(spawning_per_recruit) : curve.r0;
  }
};

// One replicate's sequence of regimes.
class RegimeClock {
 public:
  void start(const Regimes& regimes, const ReplicateKey& key) {
    regimes_ = &regimes;
    current_ = 0;
    if (regimes.multipliers.size() == 1) return;
    stream_ = process_stream(key, Process::kRegime);
    years_left_ = draw_duration();
    if (regimes.random_start) {
      current_ = draw_below(regimes.multipliers.size());
      years_left_ = 1 + draw_below(years_left_);
    }
  }

  double next() {
    if (regimes_->multipliers.size() > 1) {
      if (years_left_ == 0) {
        current_ = (current_ + 1) % regimes_->multipliers.size();
        years_left_ = draw_duration();
      }
      --years_left_;
    }
    return regimes_->multipliers[current_];
  }

 private:
  std::size_t draw_below(std::size_t count) { return stream_.bits() % count; }
  std::size_t draw_duration() {
    return regimes_->shortest + draw_below(regimes_->longest - regimes_->shortest + 1);
  }

  const Regimes* regimes_ = nullptr;
  RandomStream stream_{0, 0, 0};
  std::size_t current_ = 0;
  std::size_t years_left_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_BIOLOGY_RECRUITMENT_H
