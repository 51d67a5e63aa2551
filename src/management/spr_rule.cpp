#include "management/spr_rule.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "dynamics/m_matrix.h"
#include "support/roots.h"

namespace halibut {
namespace {

// The believed stock may have one area in place of all.
std::size_t believed_slot(const Shape& believed, std::size_t area, std::size_t fleet) {
  return (believed.areas == 1 ? 0 : area) * believed.fleets + fleet;
}

}  // namespace

SprRule::Workspace::Workspace(const Model& model, double max_f)
    : solver(model, max_f),
      gauge(model),
      mortality(model.shape.areas, YearMortality(model)),
      survival(model.shape.areas),
      kept_survival(model.shape.areas, model.shape),
      scratch(1, model.shape),
      orders(model.shape.fleets),
      others(model.shape.slots()),
      wanted(others),
      rates(others),
      catches(others),
      effect(others),
      inverse(model.shape.slots() * model.shape.fleets),
      by_fleet(model.shape.fleets) {}

// It is the fishing intensity, 1 - SPR, that follows the ramp.
double SprRule::total(const Grounds& grounds) {
  const Estimate& estimate = grounds.estimate;
  const BelievedStock& stock = estimate.stock;
  if (!workspace_) workspace_.emplace(*stock.model, max_f_);
  Workspace& work = *workspace_;
  if (stock.is_new_model) {
    work.solver.bind(*stock.model);
    work.gauge.bind(*stock.model);
    for (YearMortality& area : work.mortality) area.bind(*stock.model);
  }
  const double target = 1 - grounds.ramp * (1 - spr_);
  if (!(target < 1 && estimate.total_spawning_biomass > 0 &&
        estimate.total_exploitable_biomass > 0)) {
    return 0;
  }
  work.gauge.set_year(*stock.period, *stock.schedule);
  gather_catches(grounds, work);
  if (!is_warm_) std::fill(work.rates.begin(), work.rates.end(), 0.0);
  const std::optional<double> tcey = solve_jointly(grounds, target, work);
  is_warm_ = tcey.has_value();
  return tcey ? *tcey : search(grounds, target, work);
}

// Dividing the catches by the believed stock's scale gives the same rates as multiplying its fish.
void SprRule::gather_catches(const Grounds& grounds, Workspace& work) {
  const BelievedStock& stock = grounds.estimate.stock;
  const Shape& shape = stock.model->shape;
  std::fill(work.others.begin(), work.others.end(), 0.0);
  for (std::size_t area = 0; area < grounds.accounts.size(); ++area) {
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      work.others[believed_slot(shape, area, fleet)] +=
          grounds.other_catches[area * shape.fleets + fleet] / stock.scale;
    }
  }
  bends_.clear();
  for (const DirectedFleet& fleet : grounds.sharing.directed) {
    Piece last;
    fleet.each_piece(grounds.accounts[fleet.area], [&](const Piece& piece) {
      bends_.push_back({believed_slot(shape, fleet.area, fleet.fleet), piece.from,
                        (piece.value - last.at(piece.from)) / stock.scale,
                        (piece.slope - last.slope) / stock.scale});
      last = piece;
    });
  }
  std::sort(bends_.begin(), bends_.end(),
            [](const Bend& a, const Bend& b) { return a.tcey < b.tcey; });
}

void SprRule::set_wanted(const Grounds& grounds, double tcey, Workspace& work) {
  const BelievedStock& stock = grounds.estimate.stock;
  work.wanted = work.others;
  for (const DirectedFleet& fleet : grounds.sharing.directed) {
    work.wanted[believed_slot(stock.model->shape, fleet.area, fleet.fleet)] +=
        fleet.limit(grounds.accounts[fleet.area].fcey(tcey)) / stock.scale;
  }
}

// Newton's method on the rates and the TCEY together. Each step takes the catches and 1 / SPR to be
// linear in the rates, and finds the TCEY exactly under that view. The slopes cost most, so the
// first step goes by last year's, and later ones renew them only after a long way. A step then
// leaves an error of about a third of its length times the way since the slopes were taken. None is
// found where a rate would pass its cap.
std::optional<double> SprRule::solve_jointly(const Grounds& grounds, double target,
                                             Workspace& work) {
  constexpr int kMostSteps = 16;
  constexpr double kLongWay = 0.02;
  constexpr double kTolerance = 4e-9;
  const BelievedStock& stock = grounds.estimate.stock;
  const Shape& shape = stock.model->shape;
  double way = 1;  // as a share of the rates
  for (int step = 0; step < kMostSteps; ++step) {
    const bool renews = way > kLongWay && !(step == 0 && is_warm_);
    if (!take_catches(stock, renews, work)) return std::nullopt;
    const double spr = work.gauge.ratio(work.survival);
    if (!(spr > 0)) return std::nullopt;
    if (renews) {
      linearise_spr(stock, work);
      way = 0;
    }
    const double tcey = tcey_for_change(spr * (1 - spr / target), work);
    if (!std::isfinite(tcey)) return std::nullopt;
    set_wanted(grounds, tcey, work);

    double moved = 0;
    double total = 0;
    for (std::size_t first = 0; first < shape.slots(); first += shape.fleets) {
      const double* inverse = &work.inverse[first * shape.fleets];
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        double next = work.rates[first + fleet];
        for (std::size_t other = 0; other < shape.fleets; ++other) {
          next += inverse[fleet + shape.fleets * other] *
                  (work.wanted[first + other] - work.catches[first + other]);
        }
        next = work.wanted[first + fleet] > 0 ? std::max(0.0, next) : 0;
        if (!(next < work.solver.max_rate())) return std::nullopt;
        moved += std::abs(next - work.rates[first + fleet]);
        total += work.rates[first + fleet] = next;
      }
    }
    if (moved > 0) moved /= std::max(total, moved);
    way += moved;
    if (moved * way <= kTolerance && (step > 0 || renews)) return tcey;
  }
  return std::nullopt;
}

// A fleet's catch is F E(F), so d catch[g] / d F[h] = E[g] where g = h, plus
// F[g] sum(dead_weight[g] v[h] slope). Under discrete timings E is constant.
bool SprRule::take_catches(const BelievedStock& stock, bool with_slopes, Workspace& work) const {
  const Model& model = *stock.model;
  const std::size_t fleets = model.shape.fleets;
  const std::size_t width = model.shape.width();
  for (std::size_t area = 0; area < model.shape.areas; ++area) {
    const AreaSchedule& schedule = (*stock.schedule)[area];
    const double* rates = &work.rates[area * fleets];
    double* jacobian = &work.inverse[area * fleets * fleets];
    YearMortality& mortality = work.mortality[area];
    mortality.apply(schedule, rates, (*stock.numbers)[area], with_slopes ? jacobian : nullptr);
    work.survival[area] = mortality.survival();
    const double* exposed_by_fleet = mortality.exposed();
    if (model.timing != Timing::kContinuous) {
      if (mortality.took_more_than(work.solver.max_rate(), schedule)) return false;
      model.kernels->row_sums(schedule.dead_weight[0], fleets, width, mortality.exposure(), width,
                              work.by_fleet.data());
      exposed_by_fleet = work.by_fleet.data();
      if (with_slopes) std::fill_n(jacobian, fleets * fleets, 0.0);
    }
    for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
      work.catches[area * fleets + fleet] = rates[fleet] * exposed_by_fleet[fleet];
    }
    if (!with_slopes) continue;
    for (std::size_t row = 0; row < fleets; ++row) {
      for (std::size_t column = 0; column < fleets; ++column)
        jacobian[row + fleets * column] *= rates[row];
      // A fleet with nothing to catch passes its cap as soon as it is given a limit.
      jacobian[row + fleets * row] += std::max(exposed_by_fleet[row], 1e-100);
    }
    if (!invert_m_matrix(jacobian, fleets, *model.kernels)) return false;
  }
  return true;
}

// d log(survival) / d F is -v, or under discrete timings -v afterwards / survival.
void SprRule::linearise_spr(const BelievedStock& stock, Workspace& work) const {
  const Model& model = *stock.model;
  const Shape& shape = model.shape;
  const Rows& sensitivity = work.gauge.sensitivity(work.survival);
  const double per_unit = -1 / work.gauge.unfished_per_recruit();
  for (std::size_t area = 0; area < shape.areas; ++area) {
    const AreaSchedule& schedule = (*stock.schedule)[area];
    const double* by_cell = sensitivity[area];
    if (model.timing != Timing::kContinuous) {
      const double* afterwards = work.mortality[area].afterwards(schedule);
      for (std::size_t age = 0; age < shape.ages; ++age) {
        const double survival = work.survival[area][age];
        work.scratch[0][age] = survival > 0 ? by_cell[age] * afterwards[age] / survival : 0;
      }
      by_cell = work.scratch[0];
    }
    model.kernels->row_sums(schedule.vulnerability[0], shape.fleets, shape.width(), by_cell,
                            shape.sex_width(), work.by_fleet.data());
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      const std::size_t slot = area * shape.fleets + fleet;
      double effect = 0;
      for (std::size_t other = 0; other < shape.fleets; ++other) {
        effect += work.by_fleet[other] * work.inverse[slot * shape.fleets + other];
      }
      work.effect[slot] = per_unit * effect;
    }
  }
}

// The TCEY at which sum(effect (wanted - catches)) is `change`; 0 if the other removals alone lower
// the SPR by more. The sum falls along straight lines, which bend where an area's fishery opens or
// a claim is met, and may jump at a tier's edge. The answer is the first TCEY to reach `change`.
double SprRule::tcey_for_change(double change, const Workspace& work) const {
  double room = -change;
  for (std::size_t slot = 0; slot < work.others.size(); ++slot) {
    room += work.effect[slot] * (work.others[slot] - work.catches[slot]);
  }
  if (room <= 0) return 0;
  double tcey = 0;
  double fall = 0;  // of `room`, for each unit of TCEY
  for (const Bend& bend : bends_) {
    if (bend.tcey > tcey && fall * (bend.tcey - tcey) >= room) break;
    room += work.effect[bend.slot] * bend.jump - fall * (bend.tcey - tcey);
    tcey = bend.tcey;
    fall -= work.effect[bend.slot] * bend.slope;
  }
  if (room <= 0) return tcey;
  return fall > 0 ? tcey + room / fall : kNone;
}

// The sure way, which solves each trial's catches in full and so allows for capped fleets.
double SprRule::search(const Grounds& grounds, double target, Workspace& work) {
  const BelievedStock& stock = grounds.estimate.stock;
  const Shape& shape = stock.model->shape;
  const auto excess = [&](double tcey) {
    set_wanted(grounds, tcey, work);
    for (std::size_t area = 0; area < shape.areas; ++area) {
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        work.orders[fleet] = Order::for_limit(work.wanted[area * shape.fleets + fleet]);
      }
      work.solver.forget();
      if (work.solver.solve((*stock.schedule)[area], (*stock.numbers)[area], work.orders.data()) ==
          CatchSolver::Status::kFailed) {
        throw std::runtime_error("No fishing rates were found for the SPR rule. Lower `max_f`.");
      }
      std::copy_n(work.solver.mortality().survival(), shape.width(), work.kept_survival[area]);
      work.survival[area] = work.kept_survival[area];
    }
    return target / std::max(work.gauge.ratio(work.survival), 1e-12) - 1;
  };
  const double exploitable = grounds.estimate.total_exploitable_biomass;
  Probe low{0, excess(0)};
  if (!(low.value < 0)) return 0;
  Probe high{exploitable / 4, excess(exploitable / 4)};
  while (high.value < 0) {
    // No catch reaches the target. Asking for more than there is makes the run warn.
    if (high.at > 1000 * exploitable) return high.at;
    low = high;
    high = {2 * low.at, excess(2 * low.at)};
  }
  return find_root(excess, low, high, 1e-10);
}

}  // namespace halibut
