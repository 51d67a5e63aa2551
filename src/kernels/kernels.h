// The loops over cells, in one version for each kind of processor.
#ifndef HALIBUT_KERNELS_KERNELS_H
#define HALIBUT_KERNELS_KERNELS_H

#include <cstddef>
#include <string>
#include <vector>

// MinGW does not align the stack for AVX, so Windows takes the portable kernels.
#if defined(__x86_64__) && !defined(_WIN32)
#define HALIBUT_X86_KERNELS
#endif

namespace halibut {

// The mortality on one area's fish: Z = M + sum over fleets of v F.
struct Mortality {
  const double* natural;
  const double* vulnerability;  // a row for each fleet, as is the next
  const double* dead_weight;
  const double* rates;
  std::size_t fleets;
  double bound;  // no cell's Z is larger
};

// What that mortality leads to.
struct Fates {
  double* survival;  // exp(-Z)
  double* exposure;  // N (1 - exp(-Z)) / Z, the year's mean numbers
  double* slope;     // d exposure / dZ, good to 1e-6, which is ample for Newton's method
  double* exposed;   // by fleet: the sum of dead_weight * exposure
  // Null, or at g + fleets * h the derivative of exposed[g] by F[h]: sum(dead_weight[g] v[h]
  // slope).
  double* pairs;
};

// The rows of AreaSchedule that make up what the fleets take, and their products.
struct GearRows {
  const double* selectivity;
  const double* weight;
  const double* dead_by_number;
  const double* dead_by_weight;
  const double* retention_by_weight;
  double* exploitable_weight;
  double* vulnerability;
  double* dead_weight;
  double* landed_weight;
};

// Lengths at age against a minimum size.
struct SizeLimit {
  const double* length;  // the mean
  const double* spread;  // s, the standard deviation of log length
  const double* limit;
  double exponent;  // b, where weight is in proportion to length^b
};

// Every `cells` is a multiple of kWidestVector, and rows lie `cells` apart unless stated.
struct Kernels {
  const char* name;

  void (*baranov)(const Mortality& mortality, const double* numbers, std::size_t cells,
                  const Fates& fates);
  // Brings survival, exposure and `exposed` up to date for a change in the rates that is too small
  // to move the slope.
  void (*nudge)(const Mortality& change, std::size_t cells, const Fates& fates);
  // sums[i] = sum of rows[i] * values over the first `cells` of rows that lie `stride` apart
  void (*row_sums)(const double* rows, std::size_t count, std::size_t stride, const double* values,
                   std::size_t cells, double* sums);
  // result = sum of factors[i] * rows[i]
  void (*combine)(const double* rows, const double* factors, std::size_t count, std::size_t cells,
                  double* result);
  // sum of a * b
  double (*dot)(const double* a, const double* b, std::size_t cells);
  // result = a * b
  void (*multiply)(const double* a, const double* b, std::size_t cells, double* result);
  // result += a * b
  void (*add_product)(const double* a, const double* b, std::size_t cells, double* result);
  // result = a + factor * b
  void (*add_multiple)(const double* a, double factor, const double* b, std::size_t cells,
                       double* result);
  // result[i] = before[i - 1] + gain[i] + factor * change[i], with 0 for before[-1]
  void (*shift_and_add)(const double* before, const double* gain, double factor,
                        const double* change, std::size_t cells, double* result);
  void (*weigh_gears)(const GearRows& rows, std::size_t cells);
  // result = (factor * a)^exponent, for 0 < exponent <= 1
  void (*power)(const double* a, double factor, double exponent, std::size_t cells, double* result);
  // result = log(a), for a > 0
  void (*logarithm)(const double* a, std::size_t cells, double* result);
  // result = exp(a), for |a| < 700
  void (*exponential)(const double* a, std::size_t cells, double* result);
  // Straight lines between `knots` points (x, y), level beyond them, evaluated at `at`
  void (*interpolate)(const double* x, const double* y, std::size_t knots, const double* at,
                      std::size_t cells, double* result);
  // The shares of the fish, and of their weight, that are at least as long as the limit
  void (*retention)(const SizeLimit& given, std::size_t cells, double* by_number,
                    double* by_weight);
  // As invert_m_matrix(), for a `size` of 6 to 8
  bool (*invert)(double* matrix, std::size_t size);
};

extern const Kernels kPortableKernels;
#ifdef HALIBUT_X86_KERNELS
extern const Kernels kAvx2Kernels;
extern const Kernels kAvx512Kernels;
#endif

// Those that this processor can run, fastest first.
std::vector<const Kernels*> supported_kernels();

// The supported kernels of that name; "auto" gives the fastest.
const Kernels& choose_kernels(const std::string& name);

}  // namespace halibut

#endif  // HALIBUT_KERNELS_KERNELS_H
