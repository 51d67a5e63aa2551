#include "equilibrium/steady_state.h"

#include <Eigen/LU>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "dynamics/mortality.h"

namespace halibut {
namespace {

Rows scaled(const Rows& numbers, double factor, const Shape& shape) {
  Rows result = numbers;
  std::for_each(result[0], result[shape.areas], [factor](double& value) { value *= factor; });
  return result;
}

}  // namespace

struct SteadyState::PlusGroup {
  explicit PlusGroup(Eigen::Index areas)
      : system(areas, areas), factors(areas), entering(areas), resting(areas) {}

  Eigen::MatrixXd system;
  Eigen::PartialPivLU<Eigen::MatrixXd> factors;
  Eigen::VectorXd entering;
  Eigen::VectorXd resting;
};

SteadyState::SteadyState(const Model& model)
    : model_(model),
      numbers_(model.shape.areas, model.shape),
      natural_survival_(model.shape.areas, model.shape),
      plus_group_(std::make_unique<PlusGroup>(static_cast<Eigen::Index>(model.shape.areas))) {}

SteadyState::~SteadyState() = default;

const Rows& SteadyState::per_recruit(const Rows& survival, const Movement& movement) {
  const Shape& shape = model_.shape;
  if (movement.routes.empty()) {
    age_in_place(survival);
  } else {
    age_and_move(survival, movement);
  }
  if (model_.plus_group) {
    for (std::size_t sex = 0; sex < 2; ++sex) {
      accumulate(survival, movement, shape.cell(sex, shape.ages - 1));
    }
  }
  return numbers_;
}

// Without movement the running products stay in registers, which is several times faster.
void SteadyState::age_in_place(const Rows& survival) {
  const Shape& shape = model_.shape;
  const std::size_t first_male = shape.cell(1, 0);
  for (std::size_t area = 0; area < shape.areas; ++area) {
    double females = model_.recruitment.share[area] / 2;
    double males = females;
    for (std::size_t age = 0; age < shape.ages; ++age) {
      numbers_[area][age] = females;
      numbers_[area][first_male + age] = males;
      females *= survival[area][age];
      males *= survival[area][first_male + age];
    }
  }
}

// n[age] = P[age] S[age - 1] n[age - 1], where P moves fish and S is their survival.
void SteadyState::age_and_move(const Rows& survival, const Movement& movement) {
  const Shape& shape = model_.shape;
  for (std::size_t age = 0; age < shape.ages; ++age) {
    for (std::size_t sex = 0; sex < 2; ++sex) {
      const std::size_t cell = shape.cell(sex, age);
      const auto arriving = [&](std::size_t area) {
        return age == 0 ? model_.recruitment.share[area] / 2
                        : numbers_[area][cell - 1] * survival[area][cell - 1];
      };
      for (std::size_t area = 0; area < shape.areas; ++area) {
        numbers_[area][cell] = movement.staying[area][cell] * arriving(area);
      }
      for (std::size_t route = 0; route < movement.routes.size(); ++route) {
        const auto [from, to] = movement.routes[route];
        numbers_[to][cell] += movement.rates[route][cell] * arriving(from);
      }
    }
  }
}

// The plus group is its entrants and its own survivors: (I - P S) n = entrants.
void SteadyState::accumulate(const Rows& survival, const Movement& movement, std::size_t cell) {
  const auto areas = static_cast<Eigen::Index>(model_.shape.areas);
  if (movement.routes.empty()) {
    for (Eigen::Index area = 0; area < areas; ++area) {
      numbers_[area][cell] /= 1 - survival[area][cell];
    }
    return;
  }
  PlusGroup& plus = *plus_group_;
  plus.system.setIdentity();
  for (Eigen::Index area = 0; area < areas; ++area) {
    plus.system(area, area) -= movement.staying[area][cell] * survival[area][cell];
    plus.entering(area) = numbers_[area][cell];
  }
  for (std::size_t route = 0; route < movement.routes.size(); ++route) {
    const auto [from, to] = movement.routes[route];
    plus.system(static_cast<Eigen::Index>(to), static_cast<Eigen::Index>(from)) -=
        movement.rates[route][cell] * survival[from][cell];
  }
  plus.resting = plus.factors.compute(plus.system).solve(plus.entering);
  for (Eigen::Index area = 0; area < areas; ++area) {
    numbers_[area][cell] = std::max(0.0, plus.resting(area));
  }
}

const Rows& SteadyState::unfished_per_recruit(const Schedule& schedule, const Movement& movement) {
  for (std::size_t area = 0; area < model_.shape.areas; ++area) {
    std::copy_n(schedule[area].natural_survival[0], model_.shape.width(), natural_survival_[area]);
  }
  return per_recruit(natural_survival_, movement);
}

void complete_model(Model& model, std::optional<Rows> initial) {
  const Shape& shape = model.shape;
  for (Period& period : model.periods) {
    for (AreaSchedule& area : period.schedule) {
      area.derive(shape, model.growth.length_weight.b, *model.kernels);
    }
  }
  const Period& first = model.periods.front();
  SteadyState steady(model);
  const Rows& numbers = steady.unfished_per_recruit(first.schedule, first.movement);

  BevertonHolt& curve = model.recruitment.curve;
  if (model.growth.kind == Growth::Kind::kDensityDependent) {
    CohortWeights weights(shape, model.growth, *model.kernels, true);
    weights.settle(scaled(numbers, curve.r0, shape));
    for (Period& period : model.periods) weights.apply(period.schedule);
  }
  const double spawning_per_recruit = spawning_biomass(model, first.schedule, numbers);
  if (curve.ssb0 == 0) {
    curve.ssb0 = curve.r0 * spawning_per_recruit;
    model.unfished_recruits = curve.r0;
  } else {
    model.unfished_recruits = model.recruitment.equilibrium_recruits(spawning_per_recruit);
  }
  model.unfished_spawning_biomass = model.unfished_recruits * spawning_per_recruit;
  model.unfished = scaled(numbers, model.unfished_recruits, shape);
  model.initial = std::move(initial).value_or(model.unfished);
}

Rows equilibrium_numbers(const Model& model, const double* rates, bool per_recruit) {
  const Shape& shape = model.shape;
  const Period& first = model.periods.front();
  const Rows one_fish(1, shape, 1);
  Rows survival(shape.areas, shape);
  YearMortality mortality(model);
  for (std::size_t area = 0; area < shape.areas; ++area) {
    mortality.apply(first.schedule[area], rates + area * shape.fleets, one_fish[0]);
    if (model.timing != Timing::kContinuous && mortality.took_more_than(1, first.schedule[area])) {
      throw std::invalid_argument(
          "These harvest rates take more fish of some age than there are. Lower `f`.");
    }
    std::copy_n(mortality.survival(), shape.width(), survival[area]);
  }
  SteadyState steady(model);
  const Rows& numbers = steady.per_recruit(survival, first.movement);
  if (per_recruit) return numbers;
  const double spawning_per_recruit = spawning_biomass(model, first.schedule, numbers);
  return scaled(numbers, model.recruitment.equilibrium_recruits(spawning_per_recruit), shape);
}

}  // namespace halibut
