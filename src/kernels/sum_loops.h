// Sums over cells.
#ifndef HALIBUT_KERNELS_SUM_LOOPS_H
#define HALIBUT_KERNELS_SUM_LOOPS_H

#include "kernels/vector_math.h"

namespace halibut {
namespace {

// sums[i] = the sum of the lanes of vectors[i]. Two vectors at a time share their last steps.
template <std::size_t kCount>
inline void sum_each(const Vector* vectors, double* sums) {
#pragma GCC unroll 18
  for (std::size_t index = 0; index + 1 < kCount; index += 2) {
    const Pair first = fold_lanes(vectors[index]);
    const Pair second = fold_lanes(vectors[index + 1]);
    const Pair both = Pair{first[0], second[0]} + Pair{first[1], second[1]};
    __builtin_memcpy(sums + index, &both, sizeof both);
  }
  if (kCount % 2 == 1) sums[kCount - 1] = sum_lanes(vectors[kCount - 1]);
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

// Odd and even rows have their own sums, which halves the wait on each.
inline void combine(const double* rows, const double* factors, std::size_t count, std::size_t cells,
                    double* result) {
  for (std::size_t cell = 0; cell < cells; cell += kLanes) {
    Vector even{};
    Vector odd{};
    std::size_t row = 0;
    for (; row + 2 <= count; row += 2) {
      even += factors[row] * load(rows + row * cells + cell);
      odd += factors[row + 1] * load(rows + (row + 1) * cells + cell);
    }
    if (row < count) even += factors[row] * load(rows + row * cells + cell);
    store(result + cell, even + odd);
  }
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

}  // namespace
}  // namespace halibut

#endif  // HALIBUT_KERNELS_SUM_LOOPS_H
