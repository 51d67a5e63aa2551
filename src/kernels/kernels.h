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
  const double* vulnerability;  // a row for each fleet
  const double* rates;
  std::size_t fleets;
  double bound;  // no cell's Z is larger
};

// Every `cells` is a multiple of kWidestVector, and rows lie `cells` apart unless stated.
struct Kernels {
  const char* name;

  // survival = exp(-Z); exposure = N (1 - exp(-Z)) / Z, the year's mean numbers; and
  // slope = d exposure / dZ, good to 1e-6, which is ample for Newton's method.
  void (*baranov)(const Mortality& mortality, const double* numbers, std::size_t cells,
                  double* survival, double* exposure, double* slope);
  // sums[i] = sum of rows[i] * values over the first `cells` of rows that lie `stride` apart
  void (*row_sums)(const double* rows, std::size_t count, std::size_t stride, const double* values,
                   std::size_t cells, double* sums);
  // sums[i + count * j] = sum of a[i] * b[j] * values, for `count` rows of a and of b
  void (*pair_sums)(const double* a, const double* b, std::size_t count, const double* values,
                    std::size_t cells, double* sums);
  // sum of a * b
  double (*dot)(const double* a, const double* b, std::size_t cells);
  // result = a * b
  void (*multiply)(const double* a, const double* b, std::size_t cells, double* result);
  // result += a * b
  void (*add_product)(const double* a, const double* b, std::size_t cells, double* result);
  // result = a + factor * b
  void (*add_multiple)(const double* a, double factor, const double* b, std::size_t cells,
                       double* result);
  // result = (factor * a)^exponent, for 0 < exponent <= 1
  void (*power)(const double* a, double factor, double exponent, std::size_t cells, double* result);
  // Straight lines between `knots` points (x, y), level beyond them, evaluated at `at`
  void (*interpolate)(const double* x, const double* y, std::size_t knots, const double* at,
                      std::size_t cells, double* result);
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
