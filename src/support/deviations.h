// The random processes of a replicate.
#ifndef HALIBUT_SUPPORT_DEVIATIONS_H
#define HALIBUT_SUPPORT_DEVIATIONS_H

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/kernels.h"
#include "support/random.h"

namespace halibut {

// Which replicate of which run.
struct ReplicateKey {
  std::int64_t seed = 0;
  std::uint64_t replicate = 0;
  const Kernels* kernels = &kPortableKernels;  // that turn its draws into deviations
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
  kReportedCatch = 11,
  kRecruitShare = 12,
};

// For each area, the number that tells its random draws from the others'. It goes by name, so that
// the order of the areas cannot change their draws.
using AreaStreams = std::vector<std::size_t>;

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
    kernels_ = key.kernels;
    stream_ = process_stream(key, process, instance);
    innovation_ = variation.sigma * std::sqrt(1 - variation.rho * variation.rho);
    next_spread_ = start == Start::kStationary ? variation.sigma : 0;
    next_ = kBlock;
  }

  // The series goes on from this multiplier, as if it had been the last one drawn.
  void continue_from(double multiplier) {
    variance_ = variation_.sigma * variation_.sigma;
    deviation_ = multiplier > 0 ? std::log(multiplier) + variance_ / 2 : 0;
    next_spread_ = innovation_;
    if (variation_.sigma > 0 && next_ < kBlock) follow_normals();
  }

  double next() {
    if (variation_.sigma == 0) {
      deviation_ *= variation_.rho;
      return deviation_ == 0 ? 1 : std::exp(deviation_);
    }
    if (next_ == kBlock) {
      draw_normals();
      next_ = 0;
      follow_normals();
    }
    return multipliers_[next_++];
  }

 private:
  // Years are drawn this many at a time, so that their logarithms and exponentials are vectors.
  static constexpr std::size_t kBlock = 16;

  // The values of RandomStream::normal(), without a branch on each rejected point.
  void draw_normals() {
    std::array<double, kBlock / 2> radii{};
    for (std::size_t pair = 0; pair < radii.size();) {
      const double x = normals_[2 * pair] = 2 * stream_.uniform() - 1;
      const double y = normals_[2 * pair + 1] = 2 * stream_.uniform() - 1;
      radii[pair] = x * x + y * y;
      pair += static_cast<std::size_t>(radii[pair] < 1);
    }
    std::array<double, kBlock / 2> logarithms{};
    kernels_->logarithm(radii.data(), radii.size(), logarithms.data());
    for (std::size_t pair = 0; pair < radii.size(); ++pair) {
      const double scale = std::sqrt(-2 * logarithms[pair] / radii[pair]);
      normals_[2 * pair] *= scale;
      normals_[2 * pair + 1] *= scale;
    }
  }

  // Sets the multipliers from `next_` to the end of the block.
  void follow_normals() {
    const double rho = variation_.rho;
    double deviation = deviation_;
    double variance = variance_;
    double spread = next_spread_;
    std::array<double, kBlock> exponents{};
    for (std::size_t year = next_; year < kBlock; ++year) {
      deviation = rho * deviation + spread * normals_[year];
      variance = rho * rho * variance + spread * spread;
      spread = innovation_;
      exponents[year] = deviation - variance / 2;
    }
    deviation_ = deviation;
    variance_ = variance;
    next_spread_ = spread;
    kernels_->exponential(exponents.data(), kBlock, multipliers_.data());
  }

  Variation variation_;
  std::size_t next_ = kBlock;
  double deviation_ = 0;  // with the next two, as at the end of the block
  double variance_ = 0;
  double next_spread_ = 0;
  double innovation_ = 0;
  const Kernels* kernels_ = nullptr;
  RandomStream stream_{0, 0, 0};
  std::array<double, kBlock> normals_{};
  std::array<double, kBlock> multipliers_{};
};

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_DEVIATIONS_H
