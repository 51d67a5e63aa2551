// Counter-based random numbers: a draw depends on its key alone, never on what was drawn before.
#ifndef HALIBUT_SUPPORT_RANDOM_H
#define HALIBUT_SUPPORT_RANDOM_H

#include <threefry.h>

#include <cmath>
#include <cstdint>

namespace halibut {

// One stream for each seed, replicate and process. Within it, each year has its own draws.
class RandomStream {
 public:
  RandomStream(std::int64_t seed, std::uint64_t replicate, std::uint64_t process)
      : engine_(static_cast<std::uint64_t>(seed)), replicate_(replicate), process_(process) {
    seek(0);
  }

  // The draws that follow are those of this year.
  void seek(std::uint64_t year) {
    engine_.set_counter(0, year, replicate_, process_);
    has_spare_ = false;
  }

  std::uint64_t bits() { return engine_(); }

  // On the open interval (0, 1).
  double uniform() { return (static_cast<double>(bits() >> 12U) + 0.5) * 0x1p-52; }

  // Marsaglia's polar method. The standard library's algorithm differs among compilers.
  double normal() {
    if (has_spare_) {
      has_spare_ = false;
      return spare_;
    }
    double x = 0;
    double y = 0;
    double radius = 1;
    while (radius >= 1) {
      x = 2 * uniform() - 1;
      y = 2 * uniform() - 1;
      radius = x * x + y * y;
    }
    const double scale = std::sqrt(-2 * std::log(radius) / radius);
    spare_ = y * scale;
    has_spare_ = true;
    return x * scale;
  }

 private:
  sitmo::threefry_13_64 engine_;
  std::uint64_t replicate_;
  std::uint64_t process_;
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_RANDOM_H
