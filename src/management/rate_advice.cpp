#include "management/rate_advice.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "equilibrium/relative_fishery.h"
#include "support/roots.h"

namespace halibut {

RateAdvice::RateAdvice(const Model& model, double max_f)
    : solver_(model, max_f), orders_(model.shape.fleets), catches_(model.shape.slots()) {}

void RateAdvice::set_targets(const Model& model, const RelativeRates& rates, double spr,
                             double ofl_spr) {
  if (std::none_of(rates.scaled.begin(), rates.scaled.end(),
                   [](double rate) { return rate > 0; })) {
    throw std::invalid_argument(
        "The control rule cannot tell how the fleets share the fishing, since the model has no "
        "`relative_f` and no fishing in the last year of a past. Give the rule `relative_f`.");
  }
  solver_.bind(model);
  rates_ = rates;
  RelativeFishery fishery(model, model.periods[model.benchmark_period], rates_);
  const auto factor_for = [&](double target) {
    if (const std::optional<double> factor = fishery.factor_for(target)) return *factor;
    throw std::invalid_argument("No fishing by the control rule's fleets lowers the SPR to " +
                                std::to_string(target) +
                                ". Raise `spr`, or check `relative_f` and the selectivity.");
  };
  target_factor_ = factor_for(spr);
  ofl_factor_ = ofl_spr == spr ? target_factor_ : factor_for(ofl_spr);
  rates_.scaled = rates.advised();
}

double RateAdvice::catch_at(const BelievedStock& stock, double factor, const double* fixed) {
  const Shape& shape = stock.model->shape;
  double total = 0;
  for (std::size_t area = 0; area < shape.areas; ++area) {
    const std::size_t first = area * shape.fleets;
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      const std::size_t slot = first + fleet;
      orders_[fleet] = fixed != nullptr && !std::isnan(fixed[slot]) && stock.scale > 0
                           ? Order::for_limit(fixed[slot] / stock.scale)
                           : Order::for_rate(rates_.fixed[slot] + factor * rates_.scaled[slot]);
    }
    solver_.forget();
    if (solver_.solve((*stock.schedule)[area], (*stock.numbers)[area], orders_.data()) ==
        CatchSolver::Status::kFailed) {
      throw std::runtime_error("No fishing rates were found for the fixed catches. Lower `max_f`.");
    }
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      total += catches_[first + fleet] = stock.scale * solver_.dead_catch(fleet);
    }
  }
  return total;
}

// A total that no factor gives is divided as the nearest one is.
void RateAdvice::divide(const BelievedStock& stock, double total) {
  const double highest =
      solver_.max_rate() / *std::max_element(rates_.scaled.begin(), rates_.scaled.end());
  const auto excess = [&](double factor) { return catch_at(stock, factor) - total; };
  const Probe low{0, excess(0)};
  if (low.value < 0) {
    const Probe high{highest, excess(highest)};
    if (high.value > 0) find_root(excess, low, high, 1e-12 * total);
  }
  double sum = 0;
  for (const double part : catches_) sum += part;
  if (sum == 0) {
    catches_ = rates_.scaled;
    for (const double part : catches_) sum += part;
  }
  for (double& part : catches_) part *= total / sum;
}

}  // namespace halibut
