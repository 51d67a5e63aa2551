// The random processes of a replicate.
#ifndef HALIBUT_SUPPORT_DEVIATIONS_H
#define HALIBUT_SUPPORT_DEVIATIONS_H

#include <cmath>
#include <cstdint>

#include "support/random.h"

namespace halibut {

// Which replicate of which run.
struct ReplicateKey {
  std::int64_t seed = 0;
  std::uint64_t replicate = 0;
};

// Each process has its own stream, so that none disturbs another's draws. The numbers key the
// streams: changing one changes every seeded result.
enum class Process : std::uint64_t {
  kRecruitment = 1,
  kRegime = 2,
  kWeight = 3,
  kAssessment = 4,
  kSetline = 5,
  kTrawl = 6,
  kImplementation = 7,
  kBycatch = 8,
  kIndex = 9,
  kAgeSample = 10,
};

// `instance` tells apart the areas or fleets of one process.
inline RandomStream process_stream(const ReplicateKey& key, Process process,
                                   std::uint64_t instance = 0) {
  return {key.seed, key.replicate, static_cast<std::uint64_t>(process) | (instance << 8U)};
}

// `sigma` is the stationary standard deviation of the log deviations, `rho` their autocorrelation.
struct Variation {
  double sigma = 0;
  double rho = 0;
};

// Yearly multipliers exp(e - var(e) / 2), with e[y] = rho e[y - 1] + sqrt(1 - rho^2) sigma z[y].
// Their mean is 1 in every year. The stream's y-th normal draw is always year y's.
class Deviations {
 public:
  enum class Start { kStationary, kAtZero };

  void start(const Variation& variation, const ReplicateKey& key, Process process,
             std::uint64_t instance = 0, Start start = Start::kStationary) {
    variation_ = variation;
    deviation_ = 0;
    variance_ = 0;
    if (variation.sigma == 0) return;
    stream_ = process_stream(key, process, instance);
    innovation_ = variation.sigma * std::sqrt(1 - variation.rho * variation.rho);
    next_spread_ = start == Start::kStationary ? variation.sigma : 0;
  }

  // The series goes on from this multiplier, as if it had been the last one drawn.
  void continue_from(double multiplier) {
    variance_ = variation_.sigma * variation_.sigma;
    deviation_ = multiplier > 0 ? std::log(multiplier) + variance_ / 2 : 0;
    next_spread_ = innovation_;
  }

  double next() {
    if (variation_.sigma == 0) {
      deviation_ *= variation_.rho;
      return deviation_ == 0 ? 1 : std::exp(deviation_);
    }
    deviation_ = variation_.rho * deviation_ + next_spread_ * stream_.normal();
    variance_ = variation_.rho * variation_.rho * variance_ + next_spread_ * next_spread_;
    next_spread_ = innovation_;
    return std::exp(deviation_ - variance_ / 2);
  }

 private:
  Variation variation_;
  RandomStream stream_{0, 0, 0};
  double innovation_ = 0;
  double next_spread_ = 0;
  double deviation_ = 0;
  double variance_ = 0;
};

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_DEVIATIONS_H
