// Arithmetic on HALIBUT_LANES doubles at once. Like the other headers of loops, it includes no
// library header, since it is compiled once for each kind of processor.
#ifndef HALIBUT_KERNELS_VECTOR_MATH_H
#define HALIBUT_KERNELS_VECTOR_MATH_H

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

// A copy of bytes might change any value, and the compiler would read every pointer and size again
// after it. This can change only doubles.
inline void store(double* to, Vector vector) {
  using Unaligned [[gnu::aligned(alignof(double))]] = Vector;
  *reinterpret_cast<Unaligned*>(to) = vector;
}

inline Vector broadcast(double value) { return value - Vector{}; }

using Pair = double __attribute__((vector_size(2 * sizeof(double))));

// Adds the lanes in halves down to two, which the compiler turns into shuffles.
inline Pair fold_lanes(Vector v) {
#if HALIBUT_LANES == 8
  using Four = double __attribute__((vector_size(4 * sizeof(double))));
  const Four four = Four{v[0], v[1], v[2], v[3]} + Four{v[4], v[5], v[6], v[7]};
  return Pair{four[0], four[1]} + Pair{four[2], four[3]};
#elif HALIBUT_LANES == 4
  return Pair{v[0], v[1]} + Pair{v[2], v[3]};
#else
  return v;
#endif
}

inline double sum_lanes(Vector v) {
  const Pair pair = fold_lanes(v);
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

// The normal distribution function. With x = |z| / sqrt(2), the smaller tail is erfc(x) / 2, and
// erfc(x) exp(x^2) (x + 4) is smooth in t = (x - 4) / (x + 4). The polynomial passes through it at
// 20 Chebyshev nodes for x up to 27, and is good to 2e-15.
inline Vector normal_below(Vector z) {
  constexpr double kTerms[] = {
      1.0959956610004904,      -0.9765487290808856,     0.7732087022654586,
      -0.5408538313128016,     0.3308515878682838,      -0.17401093725563166,
      0.07638151507283322,     -0.026370053082050912,   0.0061120542969275,
      -0.00028096113795827326, -0.0004550465274643909,  0.00017682438245411315,
      -3.6504260959760743e-06, -1.8895941582025132e-05, 4.712026828401015e-06,
      1.4865816510777465e-06,  -8.455413708894016e-07,  -1.3569392066825979e-07,
      1.0264125240200483e-07,  2.521786809544875e-08};
  constexpr double kFarthest = 20;  // beyond it the tail is under 1e-175, and is taken as 0
  const Vector size = (z < 0 ? -z : z) * 0.70710678118654752440;
  const Vector x = size < kFarthest ? size : broadcast(kFarthest);
  const Vector scale = 1 / (x + 4);
  const Vector t = (x - 4) * scale;
  const Vector t2 = t * t;
  Vector even{};
  Vector odd{};
#pragma GCC unroll 10
  for (int term = 18; term >= 0; term -= 2) {
    even = even * t2 + kTerms[term];
    odd = odd * t2 + kTerms[term + 1];
  }
  const Vector half_erfc = 0.5 * scale * (even + t * odd) * power_of_two(x * x * (-1 / kLogTwo));
  const Vector tail = size < kFarthest ? half_erfc : Vector{};
  return z < 0 ? tail : 1 - tail;
}

}  // namespace
}  // namespace halibut

#endif  // HALIBUT_KERNELS_VECTOR_MATH_H
