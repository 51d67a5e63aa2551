#include "dynamics/catch_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace halibut {
namespace {

constexpr double kTolerance = 1e-10;  // relative, on each fleet's catch

// Solves A x = b in place, with A stored by columns. An M-matrix needs no pivoting, and has
// positive pivots; false means that A is not one.
bool solve_m_matrix(double* a, double* b, std::size_t size) {
  for (std::size_t k = 0; k < size; ++k) {
    double* pivot_column = a + k * size;
    if (!(pivot_column[k] > 0)) return false;
    const double inverse = 1 / pivot_column[k];
    const auto eliminate = [&](double* column) {
      const double factor = column[k] * inverse;
      for (std::size_t row = 0; row < size; ++row) column[row] -= factor * pivot_column[row];
      column[k] = factor;
    };
    for (std::size_t column = k + 1; column < size; ++column) eliminate(a + column * size);
    eliminate(b);
  }
  return true;
}

}  // namespace

CatchSolver::CatchSolver(const Model& model, double max_f)
    : model_(model),
      fleets_(model.shape.fleets),
      max_rate_(model.timing == Timing::kContinuous ? max_f : -std::expm1(-max_f)),
      mortality_(model),
      scratch_(1, model.shape),
      rates_(fleets_),
      exposed_(fleets_),
      wanted_(fleets_),
      sensitivity_(fleets_),
      step_(fleets_),
      jacobian_(fleets_ * fleets_),
      capped_(fleets_) {}

void CatchSolver::forget() { std::fill(exposed_.begin(), exposed_.end(), 0.0); }

CatchSolver::Status CatchSolver::solve(const AreaSchedule& area, const double* numbers,
                                       const Order* orders) {
  if (model_.timing != Timing::kContinuous) {
    solve_discrete(area, numbers, orders);
  } else if (!solve_continuous(area, numbers, orders)) {
    return Status::kFailed;
  }
  Status status = Status::kMet;
  for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
    const Order& order = orders[fleet];
    const bool is_short = order.has_target()
                              ? dead_catch(fleet) < order.target * (1 - 2 * kTolerance)
                              : rates_[fleet] < order.rate;
    capped_[fleet] = static_cast<int>(is_short);
    if (is_short) status = Status::kCapped;
  }
  return status;
}

void CatchSolver::sum_exposed(const AreaSchedule& area, const double* exposure) {
  const std::size_t width = model_.shape.width();
  model_.kernels->row_sums(area.dead_weight[0], fleets_, width, exposure, width, exposed_.data());
}

// A fleet's catch is F E(F), where E is its exposed biomass, so the rates are the fixed point of
//   T(F) = min(max_f, target / E(F)).
// T rises with every F but less than in proportion, so the point is unique and F <- T(F) reaches it
// from anywhere. T is also nearly linear, so Newton's method on F - T(F) needs two steps or so.
bool CatchSolver::solve_continuous(const AreaSchedule& area, const double* numbers,
                                   const Order* orders) {
  // A Newton step costs the square of the number of fleets, so many fleets try plain steps first.
  const int first_newton = fleets_ > 8 ? 25 : 0;
  const int last_newton = first_newton + 40;
  constexpr int kMostSteps = 1000000;

  for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
    const Order& order = orders[fleet];
    const double guess = exposed_[fleet] > 0 ? order.target / exposed_[fleet] : 0;
    rates_[fleet] = order.has_target() ? std::min(max_rate_, guess) : order.rate;
  }
  for (int step = 0; step < kMostSteps; ++step) {
    mortality_.apply(area, rates_.data(), numbers);
    sum_exposed(area, mortality_.exposure());
    bool converged = true;
    for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
      const double target = orders[fleet].target;
      sensitivity_[fleet] = 0;
      if (!(target > 0)) {
        wanted_[fleet] = rates_[fleet];
      } else if (target >= max_rate_ * exposed_[fleet]) {
        wanted_[fleet] = max_rate_;
        converged &= rates_[fleet] == max_rate_;
      } else {
        wanted_[fleet] = target / exposed_[fleet];
        sensitivity_[fleet] = wanted_[fleet] / exposed_[fleet];
        converged &= std::abs(wanted_[fleet] - rates_[fleet]) <= kTolerance * wanted_[fleet];
      }
    }
    if (converged) return true;
    if (step < first_newton || step >= last_newton || !newton_step(area)) rates_ = wanted_;
  }
  return false;
}

// (I - T') step = T(F) - F, with dT[g]/dF[h] = -T[g] / E[g] * sum(dead_weight[g] v[h] slope).
bool CatchSolver::newton_step(const AreaSchedule& area) {
  const Kernels& kernels = *model_.kernels;
  const std::size_t width = model_.shape.width();
  for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
    double* column = &jacobian_[fleet * fleets_];
    kernels.multiply(area.vulnerability[fleet], mortality_.exposure_slope(), width, scratch_[0]);
    kernels.row_sums(area.dead_weight[0], fleets_, width, scratch_[0], width, column);
    for (std::size_t row = 0; row < fleets_; ++row) column[row] *= sensitivity_[row];
    column[fleet] += 1;
    step_[fleet] = wanted_[fleet] - rates_[fleet];
  }
  if (!solve_m_matrix(jacobian_.data(), step_.data(), fleets_)) return false;
  for (std::size_t fleet = 0; fleet < fleets_; ++fleet) {
    const double rate = rates_[fleet] + step_[fleet];
    const bool usable = sensitivity_[fleet] > 0 && rate > 0;
    rates_[fleet] = usable ? std::min(max_rate_, rate) : wanted_[fleet];
  }
  return true;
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
  const std::size_t width = model_.shape.width();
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
