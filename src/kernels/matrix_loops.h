// Small matrices, whose lines each fit in eight lanes.
#ifndef HALIBUT_KERNELS_MATRIX_LOOPS_H
#define HALIBUT_KERNELS_MATRIX_LOOPS_H

#include "kernels/vector_math.h"

namespace halibut {
namespace {

// Gauss-Jordan elimination, with the whole matrix in registers.
template <std::size_t kSize>
inline bool invert_for(double* matrix) {
  using Line = double __attribute__((vector_size(8 * sizeof(double))));
  Line lines[kSize];
#pragma GCC unroll 8
  for (std::size_t line = 0; line < kSize; ++line) {
    lines[line] = Line{};
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kSize; ++i) lines[line][i] = matrix[line * kSize + i];
  }
#pragma GCC unroll 8
  for (std::size_t k = 0; k < kSize; ++k) {
    const double pivot = lines[k][k];
    if (!(pivot > 0)) return false;
    Line unit{};
    unit[k] = 1;
    lines[k] = (lines[k] * (1 - unit) + unit) * (1 / pivot);
#pragma GCC unroll 8
    for (std::size_t other = 0; other < kSize; ++other) {
      if (other != k) lines[other] = lines[other] * (1 - unit) - lines[other][k] * lines[k];
    }
  }
#pragma GCC unroll 8
  for (std::size_t line = 0; line < kSize; ++line) {
    __builtin_memcpy(matrix + line * kSize, &lines[line], kSize * sizeof(double));
  }
  return true;
}

inline bool invert(double* matrix, std::size_t size) {
  if (size == 6) return invert_for<6>(matrix);
  return size == 7 ? invert_for<7>(matrix) : invert_for<8>(matrix);
}

}  // namespace
}  // namespace halibut

#endif  // HALIBUT_KERNELS_MATRIX_LOOPS_H
