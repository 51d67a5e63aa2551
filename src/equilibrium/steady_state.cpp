#include "equilibrium/steady_state.h"

#include <algorithm>
#include <stdexcept>

#include "dynamics/m_matrix.h"

namespace halibut {

SteadyState::SteadyState(const Model& model)
    : model_(&model),
      numbers_(model.shape.areas, model.shape),
      survival_(model.shape.areas),
      system_(model.shape.areas * model.shape.areas),
      entering_(model.shape.areas),
      moved_(Transfers::padded(model.shape.areas)) {}

const Rows& SteadyState::per_recruit(const Rows& survival, const Period& period) {
  for (std::size_t area = 0; area < survival_.size(); ++area) survival_[area] = survival[area];
  return both_sexes(period);
}

const Rows& SteadyState::unfished_per_recruit(const Period& period) {
  for (std::size_t area = 0; area < survival_.size(); ++area) {
    survival_[area] = period.schedule[area].natural_survival[0];
  }
  return both_sexes(period);
}

const Rows& SteadyState::females_per_recruit(const SurvivalByArea& survival, const Period& period) {
  live(survival, period, 0);
  return numbers_;
}

const Rows& SteadyState::both_sexes(const Period& period) {
  for (std::size_t sex = 0; sex < model_->shape.sexes; ++sex) live(survival_, period, sex);
  return numbers_;
}

// n[age] = P[age] S[age - 1] n[age - 1]. Without movement, or with two areas, the running numbers
// stay in registers, which is several times faster.
void SteadyState::live(const SurvivalByArea& survival, const Period& period, std::size_t sex) {
  const Shape& shape = model_->shape;
  const std::size_t first = shape.cell(sex, 0);
  const std::size_t last = first + shape.ages - 1;
  if (period.movement.routes.empty()) {
    for (std::size_t area = 0; area < shape.areas; ++area) {
      const double* living = survival[area];
      double* numbers = numbers_[area];
      double fish = period.recruit_share[area] * model_->recruitment.sex_share[sex];
      std::size_t cell = first;
      for (; cell + 2 <= last; cell += 2) {  // two ages at a time halve the wait on each product
        numbers[cell] = fish;
        numbers[cell + 1] = fish * living[cell];
        fish *= living[cell] * living[cell + 1];
      }
      numbers[cell] = fish;
      if (cell < last) fish *= living[cell];
      numbers[last] = model_->plus_group ? fish / (1 - living[last]) : fish;
    }
    return;
  }
  if (shape.areas == 2) return age_in_two_areas(survival, period, sex);
  age_and_move(survival, period, sex);
  if (model_->plus_group) accumulate(survival, period.movement, last);
}

void SteadyState::age_in_two_areas(const SurvivalByArea& survival, const Period& period,
                                   std::size_t sex) {
  const std::size_t first = model_->shape.cell(sex, 0);
  const std::size_t end = first + model_->shape.ages;
  using Pair = double __attribute__((vector_size(2 * sizeof(double))));
  const double* stay_here = period.movement.staying[0];
  const double* stay_there = period.movement.staying[1];
  const double* live_here = survival[0];
  const double* live_there = survival[1];
  double* numbers_here = numbers_[0];
  double* numbers_there = numbers_[1];
  Pair fish =
      Pair{period.recruit_share[0], period.recruit_share[1]} * model_->recruitment.sex_share[sex];
  Pair living{1, 1};
  for (std::size_t cell = first; cell < end; ++cell) {
    const Pair kept = living * Pair{stay_here[cell], stay_there[cell]};
    const Pair leaving = (living - kept) * fish;
    fish = kept * fish + Pair{leaving[1], leaving[0]};
    numbers_here[cell] = fish[0];
    numbers_there[cell] = fish[1];
    living = Pair{live_here[cell], live_there[cell]};
  }
  if (!model_->plus_group) return;

  // As accumulate(), in closed form.
  const Pair kept = living * Pair{stay_here[end - 1], stay_there[end - 1]};
  const Pair leaving = living - kept;
  const double scale = 1 / ((1 - kept[0]) * (1 - kept[1]) - leaving[0] * leaving[1]);
  system_[0] = scale * (1 - kept[1]);
  system_[1] = scale * leaving[0];
  system_[2] = scale * leaving[1];
  system_[3] = scale * (1 - kept[0]);
  numbers_here[end - 1] = system_[0] * fish[0] + system_[2] * fish[1];
  numbers_there[end - 1] = system_[1] * fish[0] + system_[3] * fish[1];
}

void SteadyState::age_and_move(const SurvivalByArea& survival, const Period& period,
                               std::size_t sex) {
  const Shape& shape = model_->shape;
  const std::size_t areas = shape.areas;
  double* const entering = entering_.data();
  double* const moved = moved_.data();
  for (std::size_t area = 0; area < areas; ++area) {
    entering[area] = period.recruit_share[area] * model_->recruitment.sex_share[sex];
  }
  const std::size_t first = shape.cell(sex, 0);
  const std::size_t width = shape.width();
  double* const numbers = numbers_[0];
  for (std::size_t cell = first; cell < first + shape.ages; ++cell) {
    model_->kernels->combine(period.movement.transfers->by_origin(cell), entering, areas,
                             moved_.size(), moved);
    for (std::size_t area = 0; area < areas; ++area) {
      const double fish = numbers[area * width + cell] = moved[area];
      entering[area] = fish * survival[area][cell];
    }
  }
}

// The plus group is its entrants and its own survivors: (I - P S) n = entrants.
void SteadyState::accumulate(const SurvivalByArea& survival, const Movement& movement,
                             std::size_t cell) {
  const std::size_t areas = model_->shape.areas;
  std::fill(system_.begin(), system_.end(), 0.0);
  for (std::size_t area = 0; area < areas; ++area) {
    system_[area + areas * area] = 1 - movement.staying[area][cell] * survival[area][cell];
    entering_[area] = numbers_[area][cell];
  }
  for (std::size_t route = 0; route < movement.routes.size(); ++route) {
    const auto [from, to] = movement.routes[route];
    system_[to + areas * from] = -movement.rates[route][cell] * survival[from][cell];
  }
  if (!invert_m_matrix(system_.data(), areas, *model_->kernels)) {
    throw std::invalid_argument("No fish of the plus group die, so it has no equilibrium.");
  }
  for (std::size_t to = 0; to < areas; ++to) {
    double resting = 0;
    for (std::size_t from = 0; from < areas; ++from) {
      resting += system_[to + areas * from] * entering_[from];
    }
    numbers_[to][cell] = resting;
  }
}

}  // namespace halibut
