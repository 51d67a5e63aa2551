#include "dynamics/catch_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dynamics/m_matrix.h"

namespace halibut {
namespace {

constexpr double kTolerance = 1e-10;  // relative, on each fleet's catch

// Within this of the solution, relatively, the last Jacobian serves for one more step.
constexpr double kNearby = 1e-3;

}  // namespace

CatchSolver::CatchSolver(const Model& model, double max_f)
    : model_(&model),
      fleets_(model.shape.fleets),
      max_f_(max_f),
      mortality_(model),
      rates_(fleets_),
      catches_(fleets_),
      exposed_(fleets_),
      wanted_(fleets_),
      step_(fleets_),
      inverse_(fleets_ * fleets_),
      capped_(fleets_) {
  bind(model);
}

void CatchSolver::bind(const Model& model) {
  model_ = &model;
  max_rate_ = model.timing == Timing::kContinuous ? max_f_ : -std::expm1(-max_f_);
  mortality_.bind(model);
}

void CatchSolver::forget() { std::fill(exposed_.begin(), exposed_.end(), 0.0); }

CatchSolver::Status CatchSolver::solve(const AreaSchedule& area, const double* numbers,
                                       const Order* orders) {
  if (model_->timing != Timing::kContinuous) {
    solve_discrete(area, numbers, orders);
  } else {
    // With the number of fleets known when compiling, the loops over them unroll.
    const bool solved = fleets_ == 1   ? solve_continuous<1>(area, numbers, orders)
                        : fleets_ == 2 ? solve_continuous<2>(area, numbers, orders)
                        : fleets_ == 3 ? solve_continuous<3>(area, numbers, orders)
                                       : solve_continuous<0>(area, numbers, orders);
    if (!solved) return Status::kFailed;
  }
  Status status = Status::kMet;
  for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
    const Order& order = orders[fleet];
    catches_[fleet] = rates_[fleet] * exposed_[fleet];
    const bool is_short = order.has_target()
                              ? dead_catch(fleet) < order.target * (1 - 2 * kTolerance)
                              : rates_[fleet] < order.rate;
    capped_[fleet] = static_cast<int>(is_short);
    if (is_short) status = Status::kCapped;
  }
  return status;
}

void CatchSolver::sum_exposed(const AreaSchedule& area, const double* exposure) {
  const std::size_t width = model_->shape.width();
  model_->kernels->row_sums(area.dead_weight[0], fleets_, width, exposure, width, exposed_.data());
}

// A fleet's catch is F E(F), where E is its exposed biomass, so the rates are the fixed point of
//   T(F) = min(max_f, target / E(F)).
// T rises with every F but less than in proportion, so the point is unique and F <- T(F) reaches it
// from anywhere. T is also nearly linear, so Newton's method on F - T(F) needs two steps or so.
template <std::size_t kFleets>
bool CatchSolver::solve_continuous(const AreaSchedule& area, const double* numbers,
                                   const Order* orders) {
  const std::size_t fleets = kFleets > 0 ? kFleets : fleets_;
  // A Newton step costs the square of the number of fleets, so many fleets try plain steps first.
  const int first_newton = fleets > 8 ? 25 : 0;
  const int last_newton = first_newton + 40;
  constexpr int kMostSteps = 1000000;

#pragma GCC unroll 3
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const Order& order = orders[fleet];
    const double guess = exposed_[fleet] > 0 ? order.target / exposed_[fleet] : 0;
    rates_[fleet] = order.has_target() ? std::min(max_rate_, guess) : order.rate;
  }
  bool has_fresh_inverse = false;
  for (int step = 0; step < kMostSteps; ++step) {
    mortality_.apply(area, rates_.data(), numbers);
    sum_exposed(area, mortality_.exposure());
    bool converged = true;
    bool nearby = true;
#pragma GCC unroll 3
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      const double target = orders[fleet].target;
      if (is_free(target, fleet)) {
        wanted_[fleet] = target / exposed_[fleet];
        const double error = std::abs(wanted_[fleet] - rates_[fleet]);
        converged &= error <= kTolerance * wanted_[fleet];
        nearby &= error <= kNearby * wanted_[fleet];
      } else {
        wanted_[fleet] = target > 0 ? max_rate_ : rates_[fleet];
        converged &= rates_[fleet] == wanted_[fleet];
      }
    }
    if (converged) return true;

    const bool reuse = has_fresh_inverse && nearby;
    has_fresh_inverse = !reuse && step >= first_newton && step < last_newton &&
                        invert_jacobian<kFleets>(area, orders);
    if (reuse || has_fresh_inverse) {
      newton_step<kFleets>(orders);
    } else {
      rates_ = wanted_;
    }
  }
  return false;
}

// The Jacobian is I - T', with dT[g]/dF[h] = -T[g] / E[g] * sum(dead_weight[g] v[h] slope).
template <std::size_t kFleets>
bool CatchSolver::invert_jacobian(const AreaSchedule& area, const Order* orders) {
  const std::size_t fleets = kFleets > 0 ? kFleets : fleets_;
  double* jacobian = inverse_.data();
  model_->kernels->pair_sums(area.dead_weight[0], area.vulnerability[0], fleets,
                             mortality_.exposure_slope(), model_->shape.width(), jacobian);
#pragma GCC unroll 3
  for (std::size_t row = 0; row < fleets; ++row) {
    const double scale = is_free(orders[row].target, row) ? wanted_[row] / exposed_[row] : 0;
#pragma GCC unroll 3
    for (std::size_t column = 0; column < fleets; ++column)
      jacobian[row + fleets * column] *= scale;
    jacobian[row + fleets * row] += 1;
  }
  return invert_m_matrix<kFleets>(jacobian, fleets);
}

// F <- F + (I - T')^-1 (T(F) - F)
template <std::size_t kFleets>
void CatchSolver::newton_step(const Order* orders) {
  const std::size_t fleets = kFleets > 0 ? kFleets : fleets_;
#pragma GCC unroll 3
  for (std::size_t fleet = 0; fleet < fleets; ++fleet)
    step_[fleet] = wanted_[fleet] - rates_[fleet];
#pragma GCC unroll 3
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    double rate = rates_[fleet];
#pragma GCC unroll 3
    for (std::size_t other = 0; other < fleets; ++other) {
      rate += inverse_[fleet + fleets * other] * step_[other];
    }
    const bool usable = is_free(orders[fleet].target, fleet) && rate > 0;
    rates_[fleet] = usable ? std::min(max_rate_, rate) : wanted_[fleet];
  }
}

// Catch is linear in the rate: u = target / sum(dead_weight N).
void CatchSolver::solve_discrete(const AreaSchedule& area, const double* numbers,
                                 const Order* orders) {
  sum_exposed(area, numbers);
  double largest_share = 1;  // fixed rates alone may take every fish
  for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
    const Order& order = orders[fleet];
    rates_[fleet] = order.has_target() ? 0 : order.rate;
    if (order.target > 0) {
      rates_[fleet] = std::min(max_rate_, order.target / exposed_[fleet]);
      largest_share = max_rate_;
    }
  }
  mortality_.apply(area, rates_.data(), numbers);
  if (mortality_.took_more_than(largest_share, area)) {
    share_out(area, numbers, largest_share);
    mortality_.apply(area, rates_.data(), numbers);
  }
}

// Raises all rates together from zero. A fleet stops at the rate it wants, or when a sex and age
// that it catches has lost the largest share. So a modest fleet is not cut for a greedy one.
void CatchSolver::share_out(const AreaSchedule& area, const double* numbers, double largest_share) {
  const std::size_t width = model_->shape.width();
  const double* there = mortality_.available(area);
  std::vector<int>& stopped = capped_;
  std::fill(stopped.begin(), stopped.end(), 0);
  while (std::find(stopped.begin(), stopped.end(), 0) != stopped.end()) {
    double level = std::numeric_limits<double>::infinity();
    for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
      if (stopped[fleet] == 0) level = std::min(level, rates_[fleet]);
    }
    std::size_t full_cell = width;
    for (std::size_t cell = 0; cell < width; ++cell) {
      double room = largest_share * there[cell];
      double rising = 0;
      for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
        const double vulnerability = area.vulnerability[fleet][cell];
        if (stopped[fleet] != 0) {
          room -= vulnerability * rates_[fleet];
        } else {
          rising += vulnerability;
        }
      }
      if (numbers[cell] > 0 && rising > 0 && room < level * rising) {
        level = std::max(0.0, room / rising);
        full_cell = cell;
      }
    }
    for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
      const bool stops =
          full_cell < width ? area.vulnerability[fleet][full_cell] > 0 : rates_[fleet] <= level;
      if (stops && stopped[fleet] == 0) {
        rates_[fleet] = level;
        stopped[fleet] = 1;
      }
    }
  }
}

}  // namespace halibut
