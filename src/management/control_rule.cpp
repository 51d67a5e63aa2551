#include "management/control_rule.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "management/rate_advice.h"

namespace halibut {

class ControlRulePolicy::RuleManager : public LoopManager {
 public:
  explicit RuleManager(const ControlRulePolicy& policy)
      : LoopManager(policy),
        control_(policy),
        rule_(policy.rule_),
        shape_(monitoring_.shape),
        limits_(shape_.slots()) {}

  void start(const Beginning& beginning) override {
    LoopManager::start(beginning);
    standing_ = last_catches();  // until there is advice
    ofl_ = abc_ = kNone;
    if (!beginning.is_new_model) return;
    true_rates_ = rule_.rates.empty() ? &beginning.model.relative_rates : &rule_.rates;
    if (!truth_) truth_.emplace(beginning.model, monitoring_.max_f);
    truth_->set_targets(beginning.model, *true_rates_, rule_.spr, rule_.ofl_spr);
  }

  void decide(const StockView& stock, Order* orders, double* record) override {
    const double* fixed = &rule_.fixed_catches[stock.year * shape_.slots()];
    const double fixed_total = rule_.fixed_totals[stock.year];
    if (has_new_estimate()) {
      advise(stock, fixed, fixed_total);
    } else {
      keep_standing(stock, fixed_total);
    }
    const double buffer = rule_.catch_buffer[stock.year];
    const bool is_advised = std::isnan(fixed_total) && !std::isnan(abc_);
    if (buffer != 1 && is_advised) buffer_limits(buffer, fixed);
    double total = 0;
    for (std::size_t area = 0; area < shape_.areas; ++area) {
      const double error = implementation_error(area);
      for (std::size_t slot = area * shape_.fleets; slot < (area + 1) * shape_.fleets; ++slot) {
        const bool is_given = !std::isnan(fixed[slot]);
        const double limit = is_given ? fixed[slot] : limits_[slot];
        orders[slot] = {limit, is_given || !std::isnan(fixed_total) ? limit : limit * error, 0};
        total += limit;
      }
    }
    record[control_.limit_channel_] = total;
    record[control_.abc_channel_] = buffer * abc_;
    record[control_.ofl_channel_] = ofl_;
    record[control_.true_ofl_channel_] = true_ofl(stock);
    record[control_.below_trigger_channel_] = rule_.ramp.below_trigger(estimate());
  }

 private:
  // Under the 40-10 rule it is the catch, nearly rate * biomass, that falls in a straight line.
  double rate_share(const Estimate& estimate) const {
    const double height = rule_.ramp.height(estimate);
    if (!rule_.ramps_catch || height == 0 || height == 1) return height;
    return height * rule_.ramp.trigger * rule_.ramp.level(estimate) /
           estimate.total_spawning_biomass;
  }

  double ofl_share(const Estimate& estimate) const {
    return rule_.ramps_catch ? 1 : rule_.ramp.height(estimate);
  }

  void advise(const StockView& stock, const double* fixed, double fixed_total) {
    const BelievedStock& believed = estimate().stock;
    const bool is_fitted = believed.model != &stock.model;
    RateAdvice& advice = is_fitted ? fitted_advice(believed) : *truth_;
    const double factor = rule_.buffer * rate_share(estimate()) * advice.target_factor();
    const double abc_factor = rule_.buffer * ofl_share(estimate()) * advice.target_factor();
    const double ofl_factor = ofl_share(estimate()) * advice.ofl_factor();
    // The three factors are often the same, and each catch takes a solve.
    if (ofl_factor != factor) ofl_ = advice.catch_at(believed, ofl_factor);
    if (abc_factor != factor) {
      abc_ = abc_factor == ofl_factor ? ofl_ : advice.catch_at(believed, abc_factor);
    }
    const double advised = advice.catch_at(believed, factor);
    if (ofl_factor == factor) ofl_ = advised;
    if (abc_factor == factor) abc_ = advised;
    spread(advice.catches(), standing_);
    if (!std::isnan(fixed_total)) {
      advice.divide(believed, fixed_total);
    } else if (std::any_of(fixed, fixed + shape_.slots(),
                           [](double x) { return !std::isnan(x); })) {
      advice.catch_at(believed, factor, pooled(fixed, *believed.model).data());
    }
    spread(advice.catches(), limits_);
  }

  // The limits that are not `given` come to `buffer` times their sum. Fleets at a fixed rate keep
  // theirs as far as that sum allows, and the others share the rest in proportion.
  void buffer_limits(double buffer, const double* given) {
    double held = 0;
    double scaled = 0;
    for (std::size_t slot = 0; slot < limits_.size(); ++slot) {
      if (std::isnan(given[slot])) (true_rates_->fixed[slot] > 0 ? held : scaled) += limits_[slot];
    }
    const double total = buffer * (held + scaled);
    const double kept = scaled > 0 ? std::min(held, total) : total;
    for (std::size_t slot = 0; slot < limits_.size(); ++slot) {
      if (!std::isnan(given[slot]) || limits_[slot] == 0) continue;
      limits_[slot] *= true_rates_->fixed[slot] > 0 ? kept / held : (total - kept) / scaled;
    }
  }

  // A total is divided on this year's stock, whose size managers mistake as they last did.
  void keep_standing(const StockView& stock, double fixed_total) {
    limits_ = standing_;
    if (std::isnan(fixed_total)) return;
    truth_->divide(
        {&stock.model, &stock.period, &stock.schedule, &stock.numbers, estimate().stock.scale},
        fixed_total);
    limits_ = truth_->catches();
  }

  // Rates that the policy gives are averaged over areas by the survey; others are the fit's own.
  RateAdvice& fitted_advice(const BelievedStock& believed) {
    const Model& model = *believed.model;
    if (!fitted_) fitted_.emplace(model, monitoring_.max_f);
    RelativeRates rates = rule_.rates.empty() ? model.relative_rates : rule_.rates;
    if (!rule_.rates.empty() && model.shape.areas < shape_.areas) {
      rates.pool(rule_.rates, shape_,
                 [&](std::size_t area, std::size_t /*fleet*/) { return stock_share()[area]; });
    }
    fitted_->set_targets(model, rates, rule_.spr, rule_.ofl_spr);
    return *fitted_;
  }

  const std::vector<double>& pooled(const double* catches, const Model& model) {
    pooled_.assign(model.shape.slots(), kNone);
    for (std::size_t slot = 0; slot < shape_.slots(); ++slot) {
      double& sum = pooled_[slot % pooled_.size()];
      if (!std::isnan(catches[slot])) sum = (std::isnan(sum) ? 0 : sum) + catches[slot];
    }
    return pooled_;
  }

  // A fleet's pooled catch goes to the areas by their survey share times its relative rate there.
  void spread(const std::vector<double>& catches, std::vector<double>& limits) const {
    if (catches.size() == limits.size()) {
      limits = catches;
      return;
    }
    for (std::size_t fleet = 0; fleet < shape_.fleets; ++fleet) {
      const auto weigh = [&](bool by_survey) {
        double total = 0;
        for (std::size_t slot = fleet; slot < limits.size(); slot += shape_.fleets) {
          total += limits[slot] = (by_survey ? stock_share()[slot / shape_.fleets] : 1) *
                                  (true_rates_->advised()[slot] + true_rates_->fixed[slot]);
        }
        return total;
      };
      double sum = weigh(true);
      if (sum == 0) sum = weigh(false);  // the survey sees none of the fleet's areas
      for (std::size_t slot = fleet; slot < limits.size(); slot += shape_.fleets) {
        limits[slot] =
            catches[fleet] * (sum > 0 ? limits[slot] / sum : stock_share()[slot / shape_.fleets]);
      }
    }
  }

  // The overfishing level that an assessment without error would give this year.
  double true_ofl(const StockView& stock) {
    exact_.total_spawning_biomass =
        std::accumulate(stock.spawning_biomass, stock.spawning_biomass + shape_.areas, 0.0);
    exact_.unfished = stock.model.unfished.start_spawning_biomass;
    exact_.dynamic_unfished = stock.dynamic_unfished;
    return truth_->catch_at({&stock.model, &stock.period, &stock.schedule, &stock.numbers},
                            ofl_share(exact_) * truth_->ofl_factor());
  }

  const ControlRulePolicy& control_;
  const ControlRule& rule_;
  const Shape& shape_;
  const RelativeRates* true_rates_ = nullptr;
  std::optional<RateAdvice> truth_;
  std::optional<RateAdvice> fitted_;
  Estimate exact_;
  double ofl_ = kNone;
  double abc_ = kNone;  // the acceptable biological catch, before the year's catch buffer
  // By area and fleet: the rule's last limits, without the catch buffer or fixed catches.
  std::vector<double> standing_;
  std::vector<double> limits_;  // this year's
  std::vector<double> pooled_;
};

ControlRulePolicy::ControlRulePolicy(Monitoring monitoring, ControlRule rule, Channels& channels)
    : LoopPolicy(std::move(monitoring)),
      rule_(std::move(rule)),
      limit_channel_(channels.add("catch_limit", Label::Role::kMeasure)),
      abc_channel_(channels.add("abc", Label::Role::kMeasure)),
      ofl_channel_(channels.add("ofl", Label::Role::kMeasure)),
      true_ofl_channel_(channels.add("true_ofl", Label::Role::kManagement)),
      below_trigger_channel_(channels.add("below_trigger", Label::Role::kMeasure)) {
  register_monitoring(channels);
}

std::unique_ptr<Manager> ControlRulePolicy::manager() const {
  return std::make_unique<RuleManager>(*this);
}

}  // namespace halibut
