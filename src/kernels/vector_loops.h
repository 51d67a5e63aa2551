// The kernels, written once for any number of lanes. Each processor's file includes this after
// kernels.h, with HALIBUT_LANES set. Eigen cannot serve here: it fixes its instruction set when
// the package is compiled, not when it runs.
#ifndef HALIBUT_KERNELS_VECTOR_LOOPS_H
#define HALIBUT_KERNELS_VECTOR_LOOPS_H

#include "kernels/matrix_loops.h"
#include "kernels/mortality_loops.h"

namespace halibut {
namespace {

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

inline void shift_and_add(const double* before, const double* gain, double factor,
                          const double* change, std::size_t cells, double* result) {
  Vector younger{};
#pragma GCC unroll 8
  for (std::size_t lane = 1; lane < kLanes; ++lane) younger[lane] = before[lane - 1];
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    if (cell > 0) younger = load(before + cell - 1);
    store(result + cell, younger + load(gain + cell) + factor * load(change + cell));
  }
}

inline void weigh_gears(const GearRows& given, std::size_t cells) {
  const GearRows rows = given;
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    const Vector selectivity = load(rows.selectivity + cell);
    const Vector exploitable = selectivity * load(rows.weight + cell);
    store(rows.exploitable_weight + cell, exploitable);
    store(rows.vulnerability + cell, selectivity * load(rows.dead_by_number + cell));
    store(rows.dead_weight + cell, exploitable * load(rows.dead_by_weight + cell));
    store(rows.landed_weight + cell, exploitable * load(rows.retention_by_weight + cell));
  }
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

inline void logarithm(const double* a, std::size_t cells, double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, kLogTwo * binary_logarithm(load(a + cell)));
  }
}

inline void exponential(const double* a, std::size_t cells, double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    store(result + cell, power_of_two(load(a + cell) * (1 / kLogTwo)));
  }
}

// Length at age is lognormal. With z = (log(mean / limit) - s^2 / 2) / s, the share at or above the
// limit is Phi(z) in numbers and Phi(z + b s) in weight. Where s, the length or the limit is 0, the
// fish are all kept or all released.
inline void retention(const SizeLimit& given, std::size_t cells, double* by_number,
                      double* by_weight) {
  constexpr double kCertain = 1000;
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    const Vector length = load(given.length + cell);
    const Vector limit = load(given.limit + cell);
    const Vector spread = load(given.spread + cell);
    const auto varies = (spread > 0) & (length > 0) & (limit > 0);
    const Vector one = broadcast(1);
    const Vector ratio = (varies ? length : one) / (varies ? limit : one);
    const Vector z = kLogTwo * binary_logarithm(ratio) / (varies ? spread : one) - spread / 2;
    store(by_number + cell, varies ? z : (length >= limit ? kCertain * one : -kCertain * one));
  }
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    const Vector z = load(by_number + cell);
    store(by_weight + cell, normal_below(z + given.exponent * load(given.spread + cell)));
    store(by_number + cell, normal_below(z));
  }
}

constexpr Kernels vector_kernels(const char* name) {
  return {name,      baranov,     nudge,        row_sums,      combine,     dot,
          multiply,  add_product, add_multiple, shift_and_add, weigh_gears, power,
          logarithm, exponential, interpolate,  retention,     invert};
}

}  // namespace
}  // namespace halibut

#endif  // HALIBUT_KERNELS_VECTOR_LOOPS_H
