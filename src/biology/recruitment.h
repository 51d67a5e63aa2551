// How many fish enter the first age.
#ifndef HALIBUT_BIOLOGY_RECRUITMENT_H
#define HALIBUT_BIOLOGY_RECRUITMENT_H

#include <array>
#include <cstddef>
#include <vector>

#include "biology/stock_recruit.h"
#include "support/deviations.h"

namespace halibut {

// Levels of recruitment that follow each other in a cycle.
struct Regimes {
  std::vector<double> multipliers{1};
  std::size_t shortest = 1;  // years
  std::size_t longest = 1;
  bool random_start = false;
};

struct Recruitment {
  StockRecruitCurve curve;
  bool is_ssb0_given = false;  // or else it is the unfished value that r0 implies
  std::size_t lag = 1;         // years from spawning to the first age
  std::array<double, 2> sex_share{0.5, 0.5};
  Variation variation;
  Regimes regimes;
  Variation share_variation;
  AreaStreams area_streams;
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
