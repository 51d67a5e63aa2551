// The unit of the benchmarks: a scalar loop of 120 (1 - exp(-z)) / z, which is what one Baranov
// catch costs for two areas, two sexes and 30 ages. R's own flags compile it at -O2.
#include <array>
#include <cmath>

extern "C" void run_yardsticks(const int* count, double* total) {
  std::array<double, 120> mortality{};
  double next = 0.14;
  for (double& z : mortality) z = next += 0.002;
  for (int repeat = 0; repeat < *count; ++repeat) {
    const double shift = 1e-9 * repeat;  // so that no pass can be hoisted
    double sum = 0;
    for (const double base : mortality) {
      const double z = base + shift;
      sum += (1 - std::exp(-z)) / z;
    }
    *total += sum;
  }
}
