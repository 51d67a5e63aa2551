// Storage for values by sex and age, laid out for the vector kernels.
#ifndef HALIBUT_KERNELS_CELLS_H
#define HALIBUT_KERNELS_CELLS_H

#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

namespace halibut {

constexpr std::size_t kWidestVector = 8;  // doubles in an AVX-512 register, and in a cache line

// A row holds the females' ages, then the males'; combined sexes count as one. Each sex is padded
// with zeros to whole vectors, with at least one spare cell for the oldest fish to age into.
struct Shape {
  std::size_t areas = 0;
  std::size_t ages = 0;
  std::size_t fleets = 0;
  std::size_t sexes = 2;

  std::size_t sex_width() const { return (ages / kWidestVector + 1) * kWidestVector; }
  std::size_t width() const { return sexes * sex_width(); }
  std::size_t slots() const { return areas * fleets; }  // each fleet of each area, fleets fastest
  std::size_t cell(std::size_t sex, std::size_t age) const { return sex * sex_width() + age; }
};

template <typename T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{kWidestVector * sizeof(double)};

  CacheLineAllocator() = default;
  template <typename U>
  CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), kAlignment));
  }
  void deallocate(T* memory, std::size_t /*count*/) { ::operator delete(memory, kAlignment); }
  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

// Rows of cells, one after another. A spare vector follows the last, since ageing writes each row
// one cell further on.
class Rows {
 public:
  Rows() = default;
  Rows(std::size_t count, const Shape& shape, double value = 0)
      : width_(shape.width()), values_(count * width_ + kWidestVector, 0.0) {
    for (std::size_t half = 0; half < shape.sexes * count; ++half) {
      std::fill_n(values_.data() + half * shape.sex_width(), shape.ages, value);
    }
  }
  // From values by age, then sex, then row.
  Rows(const double* unpadded, std::size_t count, const Shape& shape) : Rows(count, shape) {
    for (std::size_t half = 0; half < shape.sexes * count; ++half) {
      std::copy_n(unpadded + half * shape.ages, shape.ages,
                  values_.data() + half * shape.sex_width());
    }
  }

  double* operator[](std::size_t row) { return values_.data() + row * width_; }
  const double* operator[](std::size_t row) const { return values_.data() + row * width_; }

  void scale(double factor) {
    for (double& value : values_) value *= factor;
  }

  // Writes the first `count` rows by age, then sex, then row.
  void copy_unpadded(std::size_t count, const Shape& shape, double* to) const {
    for (std::size_t half = 0; half < shape.sexes * count; ++half) {
      std::copy_n(values_.data() + half * shape.sex_width(), shape.ages, to + half * shape.ages);
    }
  }

 private:
  std::size_t width_ = 0;
  std::vector<double, CacheLineAllocator<double>> values_;
};

}  // namespace halibut

#endif  // HALIBUT_KERNELS_CELLS_H
