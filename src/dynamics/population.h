// Numbers by area, sex and age, and their passage from one year to the next.
#ifndef HALIBUT_DYNAMICS_POPULATION_H
#define HALIBUT_DYNAMICS_POPULATION_H

#include <cstddef>
#include <utility>
#include <vector>

#include "dynamics/model.h"

namespace halibut {

class Population {
 public:
  explicit Population(const Shape& shape) : next_(shape.areas, shape) {}

  void restart(const Model& model, const Rows& numbers) {
    model_ = &model;
    numbers_ = numbers;
  }
  const Rows& numbers() const { return numbers_; }

  // Survivors of one area grow a year older. Call it for each area in turn, then renew().
  void survive(std::size_t area, const double* survival) {
    model_->kernels->multiply(numbers_[area], survival, model_->shape.width(), next_[area] + 1);
  }

  // The plus group accumulates, recruits enter the first age by `share` of area, and all move.
  void renew(double recruits, const std::vector<double>& share, const Movement& movement) {
    const Shape& shape = model_->shape;
    for (std::size_t area = 0; area < shape.areas; ++area) {
      for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
        double* ages = next_[area] + shape.cell(sex, 0);
        ages[0] = recruits * share[area] * model_->recruitment.sex_share[sex];
        if (model_->plus_group) ages[shape.ages - 1] += ages[shape.ages];
        ages[shape.ages] = 0;
      }
    }
    if (movement.routes.empty()) return std::swap(numbers_, next_);

    // N[to] = staying[to] N[to] + sum of rate[from, to] N[from]
    const Kernels& kernels = *model_->kernels;
    kernels.multiply(movement.staying[0], next_[0], shape.areas * shape.width(), numbers_[0]);
    for (std::size_t route = 0; route < movement.routes.size(); ++route) {
      const auto [from, to] = movement.routes[route];
      kernels.add_product(movement.rates[route], next_[from], shape.width(), numbers_[to]);
    }
  }

  // Adds recruits that were not yet known at renew(), where renew() would have put them.
  void admit(double recruits, const std::vector<double>& share, const Movement& movement) {
    const Shape& shape = model_->shape;
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      const std::size_t cell = shape.cell(sex, 0);
      const auto entering = [&](std::size_t area) {
        return recruits * share[area] * model_->recruitment.sex_share[sex];
      };
      for (std::size_t area = 0; area < shape.areas; ++area) {
        numbers_[area][cell] += movement.staying[area][cell] * entering(area);
      }
      for (std::size_t route = 0; route < movement.routes.size(); ++route) {
        const auto [from, to] = movement.routes[route];
        numbers_[to][cell] += movement.rates[route][cell] * entering(from);
      }
    }
  }

  // Takes the first age out again, to admit() a corrected number.
  void clear_first_age() {
    const Shape& shape = model_->shape;
    for (std::size_t half = 0; half < shape.sexes * shape.areas; ++half) {
      numbers_[0][half * shape.sex_width()] = 0;
    }
  }

 private:
  const Model* model_ = nullptr;
  Rows numbers_;
  Rows next_;
};

}  // namespace halibut

#endif  // HALIBUT_DYNAMICS_POPULATION_H
