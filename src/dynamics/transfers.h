// A year's movement as a full matrix for each sex and age. Steady states move one age at a time,
// and so can use vectors only across the areas.
#ifndef HALIBUT_DYNAMICS_TRANSFERS_H
#define HALIBUT_DYNAMICS_TRANSFERS_H

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kernels/cells.h"

namespace halibut {

class Transfers {
 public:
  using Values = std::vector<double, CacheLineAllocator<double>>;

  static std::size_t padded(std::size_t areas) {
    return (areas + kWidestVector - 1) / kWidestVector * kWidestVector;
  }

  // `fill(cell, set)` calls set(from, to, share) for each share that is not 0. A cell shares the
  // matrices of the one before it if they are the same.
  template <typename Fill>
  Transfers(const Shape& shape, Fill fill) : size_(shape.areas * padded(shape.areas)) {
    const std::size_t width = padded(shape.areas);
    Values both(2 * size_);
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      std::fill(both.begin(), both.end(), 0.0);
      fill(cell, [&](std::size_t from, std::size_t to, double share) {
        both[from * width + to] = both[size_ + to * width + from] = share;
      });
      if (cell == 0 || !std::equal(both.begin(), both.end(), &values_[starts_.back()])) {
        values_.insert(values_.end(), both.begin(), both.end());
      }
      starts_.push_back(values_.size() - both.size());
    }
  }

  // A padded row for each area: where its fish go, and where they come from.
  const double* by_origin(std::size_t cell) const { return &values_[starts_[cell]]; }
  const double* by_destination(std::size_t cell) const { return by_origin(cell) + size_; }

 private:
  std::size_t size_;
  Values values_;
  std::vector<std::size_t> starts_;  // by cell
};

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_TRANSFERS_H
