#include "dynamics/catch_solver.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "dynamics/m_matrix.h"

namespace halibut {
namespace {

constexpr double kTolerance = 1e-10;  // relative, on each fleet's catch

// Within this of the solution, relatively, the last Jacobian serves for further steps.
constexpr double kNearby = 1e-3;
constexpr double kLongStep = 0.2;  // in Z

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
                        : fleets_ == 5 ? solve_continuous<5>(area, numbers, orders)
                        : fleets_ == 6 ? solve_continuous<6>(area, numbers, orders)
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
  double* const rates = rates_.data();
  double* const wanted = wanted_.data();
  const double* const exposed = mortality_.exposed();

  bool has_target = false;
#pragma GCC unroll 6
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const Order& order = orders[fleet];
    const double guess = exposed_[fleet] > 0 ? order.target / exposed_[fleet] : 0;
    rates[fleet] = order.has_target() ? std::min(max_rate_, guess) : order.rate;
    has_target |= order.target > 0;
  }
  bool has_pairs = has_target && first_newton == 0;
  mortality_.apply(area, rates, numbers, has_pairs ? inverse_.data() : nullptr);
  bool has_inverse = false;
  double nudged = 0;  // a bound on the change in Z since the last full evaluation
  for (int step = 0; step < kMostSteps; ++step) {
    bool converged = true;
    bool nearby = true;
#pragma GCC unroll 6
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      const double target = orders[fleet].target;
      exposed_[fleet] = exposed[fleet];
      if (is_free(target, fleet)) {
        wanted[fleet] = target / exposed[fleet];
        const double error = std::abs(wanted[fleet] - rates[fleet]);
        converged &= error <= kTolerance * wanted[fleet];
        nearby &= error <= kNearby * wanted[fleet];
      } else {
        wanted[fleet] = target > 0 ? max_rate_ : rates[fleet];
        converged &= rates[fleet] == wanted[fleet];
      }
    }
    if (converged) return true;

    const bool may_invert = step >= first_newton && step < last_newton;
    if (!(has_inverse && nearby && may_invert)) {
      if (may_invert && !has_pairs) mortality_.apply(area, rates, numbers, inverse_.data());
      has_inverse = may_invert && invert_jacobian<kFleets>(orders);
    }
    nudged += take_step<kFleets>(area, orders, has_inverse);
    // After a long step the Jacobian will be needed again, and comes cheaply with the evaluation.
    has_pairs = may_invert && nudged > kLongStep;
    if (nudged <= YearMortality::kLargestNudge) {
      mortality_.nudge(area, step_.data());
    } else {
      mortality_.apply(area, rates, numbers, has_pairs ? inverse_.data() : nullptr);
      has_inverse &= !has_pairs;
      nudged = 0;
    }
  }
  return false;
}

// The Jacobian is I - T', with dT[g]/dF[h] = -T[g] / E[g] * dE[g]/dF[h].
template <std::size_t kFleets>
bool CatchSolver::invert_jacobian(const Order* orders) {
  const std::size_t fleets = kFleets > 0 ? kFleets : fleets_;
  double* jacobian = inverse_.data();
#pragma GCC unroll 6
  for (std::size_t row = 0; row < fleets; ++row) {
    const double scale = is_free(orders[row].target, row) ? wanted_[row] / exposed_[row] : 0;
#pragma GCC unroll 6
    for (std::size_t column = 0; column < fleets; ++column)
      jacobian[row + fleets * column] *= scale;
    jacobian[row + fleets * row] += 1;
  }
  return kFleets == 1 ? invert_m_matrix<1>(jacobian, 1)
                      : invert_m_matrix(jacobian, fleets, *model_->kernels);
}

// F <- F + (I - T')^-1 (T(F) - F), or without the inverse F <- T(F). Leaves the change in `step_`,
// and gives a bound on the change in any Z.
template <std::size_t kFleets>
double CatchSolver::take_step(const AreaSchedule& area, const Order* orders, bool has_inverse) {
  const std::size_t fleets = kFleets > 0 ? kFleets : fleets_;
  double* const rates = rates_.data();
  double* const change = step_.data();
  const double* const wanted = wanted_.data();
  const double* const inverse = inverse_.data();
#pragma GCC unroll 6
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    double rate = rates[fleet];
#pragma GCC unroll 6
    for (std::size_t other = 0; other < fleets; ++other) {
      rate += inverse[fleet + fleets * other] * (wanted[other] - rates[other]);
    }
    const bool usable = has_inverse && is_free(orders[fleet].target, fleet) && rate > 0;
    change[fleet] = usable ? std::min(max_rate_, rate) : wanted[fleet];
  }
  double bound = 0;
#pragma GCC unroll 6
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    const double rate = change[fleet];
    change[fleet] = rate - rates[fleet];
    rates[fleet] = rate;
    bound += std::abs(change[fleet]) * area.highest_vulnerability[fleet];
  }
  return bound;
}

// Catch is linear in the rate: u = target / sum(dead_weight N).
void CatchSolver::solve_discrete(const AreaSchedule& area, const double* numbers,
                                 const Order* orders) {
  const std::size_t width = model_->shape.width();
  model_->kernels->row_sums(area.dead_weight[0], fleets_, width, numbers, width, exposed_.data());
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
