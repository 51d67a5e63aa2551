// Numbers by area, sex and age, and their passage from one year to the next.
#ifndef HALIBUT_DYNAMICS_POPULATION_H
#define HALIBUT_DYNAMICS_POPULATION_H

#include <cstddef>
#include <utility>

#include "dynamics/model.h"

namespace halibut {

class Population {
 public:
  explicit Population(const Model& model)
      : model_(model), numbers_(model.initial), next_(model.shape.areas, model.shape) {}

  void restart(const Rows& numbers) { numbers_ = numbers; }
  const Rows& numbers() const { return numbers_; }

  // Survivors of one area grow a year older. Call it for each area in turn, then renew().
  void survive(std::size_t area, const double* survival) {
    model_.kernels->multiply(numbers_[area], survival, model_.shape.width(), next_[area] + 1);
  }

  // The plus group accumulates, recruits enter the first age, half of each sex, and all move.
  void renew(double recruits, const Movement& movement) {
    const Shape& shape = model_.shape;
    for (std::size_t area = 0; area < shape.areas; ++area) {
      for (std::size_t sex = 0; sex < 2; ++sex) {
        double* ages = next_[area] + shape.cell(sex, 0);
        ages[0] = recruits * model_.recruitment.share[area] / 2;
        if (model_.plus_group) ages[shape.ages - 1] += ages[shape.ages];
        ages[shape.ages] = 0;
      }
    }
    if (movement.routes.empty()) return std::swap(numbers_, next_);

    // N[to] = staying[to] N[to] + sum of rate[from, to] N[from]
    const Kernels& kernels = *model_.kernels;
    kernels.multiply(movement.staying[0], next_[0], shape.areas * shape.width(), numbers_[0]);
    for (std::size_t route = 0; route < movement.routes.size(); ++route) {
      const auto [from, to] = movement.routes[route];
      kernels.add_product(movement.rates[route], next_[from], shape.width(), numbers_[to]);
    }
  }

 private:
  const Model& model_;
  Rows numbers_;
  Rows next_;
};

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_POPULATION_H
