// The inverse of the catch solver's small matrices, without allocation.
#ifndef HALIBUT_DYNAMICS_M_MATRIX_H
#define HALIBUT_DYNAMICS_M_MATRIX_H

#include <cstddef>

#include "kernels/kernels.h"

namespace halibut {

// Gauss-Jordan elimination in place. An M-matrix needs no pivoting, and has positive pivots; false
// means that `a` is not one. kSize is `size`, or 0 where that is not known when compiling.
template <std::size_t kSize>
bool invert_m_matrix(double* a, std::size_t size) {
  if (kSize > 0) size = kSize;
#pragma GCC unroll 5
  for (std::size_t k = 0; k < size; ++k) {
    double* pivot_line = a + k * size;
    if (!(pivot_line[k] > 0)) return false;
    const double inverse = 1 / pivot_line[k];
    pivot_line[k] = 1;
#pragma GCC unroll 5
    for (std::size_t i = 0; i < size; ++i) pivot_line[i] *= inverse;
#pragma GCC unroll 5
    for (std::size_t other = 0; other < size; ++other) {
      if (other == k) continue;
      double* line = a + other * size;
      const double factor = line[k];
      line[k] = 0;
#pragma GCC unroll 5
      for (std::size_t i = 0; i < size; ++i) line[i] -= factor * pivot_line[i];
    }
  }
  return true;
}

// The same, unrolled for the usual sizes.
inline bool invert_m_matrix(double* a, std::size_t size, const Kernels& kernels) {
  switch (size) {
    case 2:
      return invert_m_matrix<2>(a, size);
    case 3:
      return invert_m_matrix<3>(a, size);
    case 5:
      return invert_m_matrix<5>(a, size);
    case 6:
    case 7:
    case 8:
      return kernels.invert(a, size);
    default:
      return invert_m_matrix<0>(a, size);
  }
}

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_M_MATRIX_H
