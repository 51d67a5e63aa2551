// The kernels, written once for any number of lanes. Each processor's file includes this after
// kernels.h, with HALIBUT_LANES set. Eigen cannot serve here: it fixes its instruction set when
// the package is compiled, not when it runs.
#ifndef HALIBUT_KERNELS_VECTOR_LOOPS_H
#define HALIBUT_KERNELS_VECTOR_LOOPS_H

namespace halibut {
namespace {

constexpr std::size_t kLanes = HALIBUT_LANES;
using Vector = double __attribute__((vector_size(kLanes * sizeof(double))));
using Bits = unsigned long long __attribute__((vector_size(kLanes * sizeof(double))));

inline Vector load(const double* from) {
  Vector vector;
  __builtin_memcpy(&vector, from, sizeof vector);
  return vector;
}

inline void store(double* to, Vector vector) { __builtin_memcpy(to, &vector, sizeof vector); }

inline Vector broadcast(double value) { return value - Vector{}; }

// Adds the lanes in halves, which the compiler turns into shuffles.
inline double sum_lanes(Vector v) {
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
#if HALIBUT_LANES == 8
  using Four = double __attribute__((vector_size(4 * sizeof(double))));
  const Four four = Four{v[0], v[1], v[2], v[3]} + Four{v[4], v[5], v[6], v[7]};
  const Pair pair = Pair{four[0], four[1]} + Pair{four[2], four[3]};
#elif HALIBUT_LANES == 4
  const Pair pair = Pair{v[0], v[1]} + Pair{v[2], v[3]};
#else
  const Pair pair = v;
#endif
  return pair[0] + pair[1];
}

// (1 - exp(-z)) / z = sum of (-z)^k / (k + 1)!, to rounding for |z| <= 1/2. The terms are paired
// (Estrin's scheme) so that they do not wait for each other.
inline Vector mean_survival(Vector z) {
  const Vector z2 = z * z;
  const Vector z4 = z2 * z2;
  const Vector low = (1.0 / 6 - z * (1.0 / 24)) + z2 * (1.0 / 120 - z * (1.0 / 720));
  const Vector middle =
      (1.0 / 5040 - z * (1.0 / 40320)) + z2 * (1.0 / 362880 - z * (1.0 / 3628800));
  const Vector high =
      (1.0 / 39916800 - z * (1.0 / 479001600)) + z2 * (1.0 / 6227020800 - z * (1.0 / 87178291200));
  return (1 - z * 0.5) + z2 * (low + z4 * (middle + z4 * high));
}

// Z is halved until the series holds, and the results are doubled back by
//   exp(-2z) = exp(-z)^2  and  mean(2z) = mean(z) (1 + exp(-z)) / 2.
// That takes no division or exponential, and is exact at Z = 0.
template <std::size_t kFleets>  // 0 for any number
inline void baranov_for(const Mortality& mortality, const double* numbers, std::size_t cells,
                        double* survival, double* exposure, double* slope) {
  const Mortality given = mortality;
  int halvings = 0;
  double scale = 1;
  for (; given.bound * scale > 0.5; ++halvings) scale /= 2;
  Vector rates[kFleets + 1];
#pragma GCC unroll 4
  for (std::size_t fleet = 0; fleet != kFleets; ++fleet)
    rates[fleet] = broadcast(given.rates[fleet]);

  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    Vector z = load(given.natural + cell);
#pragma GCC unroll 4
    for (std::size_t fleet = 0; fleet < (kFleets > 0 ? kFleets : given.fleets); ++fleet) {
      const Vector rate = kFleets > 0 ? rates[fleet] : broadcast(given.rates[fleet]);
      z += rate * load(given.vulnerability + fleet * cells + cell);
    }
    z *= scale;
    Vector mean = mean_survival(z);
    Vector alive = 1 - z * mean;
    Vector derivative = mean * (z * (1.0 / 12 - z * z * (1.0 / 720)) - 0.5);
    for (int step = 0; step < halvings; ++step) {
      const Vector factor = 0.5 + 0.5 * alive;
      derivative = 0.5 * (derivative * factor - 0.5 * mean * alive);
      mean *= factor;
      alive *= alive;
    }
    const Vector fish = load(numbers + cell);
    store(survival + cell, alive);
    store(exposure + cell, fish * mean);
    store(slope + cell, fish * derivative);
  }
}

inline void baranov(const Mortality& mortality, const double* numbers, std::size_t cells,
                    double* survival, double* exposure, double* slope) {
  constexpr std::size_t kUnrolled = 5;
  constexpr decltype(Kernels::baranov) kVersions[kUnrolled] = {
      baranov_for<0>, baranov_for<1>, baranov_for<2>, baranov_for<3>, baranov_for<4>};
  kVersions[mortality.fleets < kUnrolled ? mortality.fleets : 0](mortality, numbers, cells,
                                                                 survival, exposure, slope);
}

inline double dot(const double* a, const double* b, std::size_t cells) {
  Vector sum{};
  for (std::size_t cell = 0; cell < cells; cell += kLanes) sum += load(a + cell) * load(b + cell);
  return sum_lanes(sum);
}

// Three rows at a time share each load of `values`.
inline void row_sums(const double* rows, std::size_t count, std::size_t stride,
                     const double* values, std::size_t cells, double* sums) {
  std::size_t row = 0;
  for (; row + 3 <= count; row += 3) {
    const double* first = rows + row * stride;
    Vector a{};
    Vector b{};
    Vector c{};
    for (std::size_t cell = 0; cell < cells; cell += kLanes) {
      const Vector value = load(values + cell);
      a += value * load(first + cell);
      b += value * load(first + stride + cell);
      c += value * load(first + 2 * stride + cell);
    }
    sums[row] = sum_lanes(a);
    sums[row + 1] = sum_lanes(b);
    sums[row + 2] = sum_lanes(c);
  }
  for (; row < count; ++row) sums[row] = dot(rows + row * stride, values, cells);
}

// A block of rows of `a` against a block of `b`, with every sum in a register.
template <std::size_t kRows>
inline void block_sums(const double* a, const double* b, std::size_t count, const double* values,
                       std::size_t cells, double* sums) {
  Vector totals[kRows * kRows] = {};
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
#pragma GCC unroll 4
    for (std::size_t j = 0; j < kRows; ++j) {
      const Vector factor = load(b + j * cells + cell) * load(values + cell);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < kRows; ++i) {
        totals[i + kRows * j] += factor * load(a + i * cells + cell);
      }
    }
  }
#pragma GCC unroll 16
  for (std::size_t k = 0; k < kRows * kRows; ++k) {
    sums[k % kRows + count * (k / kRows)] = sum_lanes(totals[k]);
  }
}

// The last block overlaps the one before it, rather than being smaller.
inline void pair_sums(const double* a, const double* b, std::size_t count, const double* values,
                      std::size_t cells, double* sums) {
  if (count == 1) return block_sums<1>(a, b, count, values, cells, sums);
  if (count == 2) return block_sums<2>(a, b, count, values, cells, sums);
  const auto block_start = [count](std::size_t row) { return row + 3 > count ? count - 3 : row; };
  for (std::size_t column = 0; column < count; column += 3) {
    for (std::size_t row = 0; row < count; row += 3) {
      const std::size_t i = block_start(row);
      const std::size_t j = block_start(column);
      block_sums<3>(a + i * cells, b + j * cells, count, values, cells, sums + i + count * j);
    }
  }
}

inline void multiply(const double* a, const double* b, std::size_t cells, double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, load(a + cell) * load(b + cell));
  }
}

inline void add_product(const double* a, const double* b, std::size_t cells, double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, load(result + cell) + load(a + cell) * load(b + cell));
  }
}

inline void add_multiple(const double* a, double factor, const double* b, std::size_t cells,
                         double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, load(a + cell) + factor * load(b + cell));
  }
}

constexpr double kLogTwo = 0.693147180559945309417;
constexpr int kMantissaBits = 52;

// x = 2^k m with m between sqrt(1/2) and sqrt(2); log m = 2 atanh((m - 1) / (m + 1)).
inline Vector binary_logarithm(Vector x) {
  constexpr unsigned long long kOne = 0x3FF0000000000000;
  constexpr unsigned long long kRootHalf = 0x3FE6A09E667F3BCD;
  constexpr unsigned long long kTwoToThe52 = 0x4330000000000000;
  const Bits biased_k = ((Bits)x + (kOne - kRootHalf)) >> kMantissaBits;
  const Vector k = (Vector)(biased_k | kTwoToThe52) - (0x1p52 + 1023);
  const auto m = (Vector)((Bits)x - (biased_k << kMantissaBits) + kOne);
  const Vector s = (m - 1) / (m + 1);
  const Vector s2 = s * s;
  const Vector s4 = s2 * s2;
  const Vector s8 = s4 * s4;
  const Vector low = (1 + s2 * (1.0 / 3)) + s4 * (1.0 / 5 + s2 * (1.0 / 7));
  const Vector middle = (1.0 / 9 + s2 * (1.0 / 11)) + s4 * (1.0 / 13 + s2 * (1.0 / 15));
  const Vector high = 1.0 / 17 + s2 * (1.0 / 19);
  return k + s * (2 / kLogTwo) * (low + s8 * (middle + s8 * high));
}

// 2^y = 2^k exp(-z), with k the nearest whole number. Adding 1.5 * 2^52 rounds y and leaves k in
// the low bits.
inline Vector power_of_two(Vector y) {
  const Vector rounded = y + 0x1.8p52;
  const Vector z = ((rounded - 0x1.8p52) - y) * kLogTwo;
  return (1 - z * mean_survival(z)) * (Vector)(((Bits)rounded + 1023) << kMantissaBits);
}

// Two short loops overlap better in the processor than one long one.
inline void power(const double* a, double factor, double exponent, std::size_t cells,
                  double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, exponent * binary_logarithm(factor * load(a + cell)));
  }
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, power_of_two(load(result + cell)));
  }
}

// Each knot overwrites the cells at or beyond it with its own line.
inline void interpolate(const double* x, const double* y, std::size_t knots, const double* at,
                        std::size_t cells, double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) store(result + cell, broadcast(y[0]));
  for (std::size_t knot = 0; knot < knots; ++knot) {
    const double start = x[knot];
    const double level = y[knot];
    const double slope = knot + 1 < knots ? (y[knot + 1] - level) / (x[knot + 1] - start) : 0;
    for (std::size_t cell = 0; cell < cells; cell += kLanes) {
      const Vector beyond = load(at + cell) - start;
      store(result + cell, beyond >= 0 ? level + slope * beyond : load(result + cell));
    }
  }
}

constexpr Kernels vector_kernels(const char* name) {
  return {name,     baranov,     row_sums,     pair_sums, dot,
          multiply, add_product, add_multiple, power,     interpolate};
}

}  // namespace
}  // namespace halibut

#endif  // HALIBUT_KERNELS_VECTOR_LOOPS_H
