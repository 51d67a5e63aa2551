// Step 3, set the total: the coastwide TCEY, and the rules for it that fit in a line.
#ifndef HALIBUT_MANAGEMENT_TOTAL_RULE_H
#define HALIBUT_MANAGEMENT_TOTAL_RULE_H

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include "management/loop.h"
#include "management/sharing.h"

namespace halibut {

// What a rule may go by.
struct Grounds {
  std::size_t year;
  const Estimate& estimate;
  double ramp;       // the share of full fishing that the stock's status allows
  double mean_rate;  // the areas' relative rates, weighted by their shares of the stock
  const Sharing& sharing;
  const std::vector<AreaAccount>& accounts;
  const std::vector<double>& other_catches;  // expected of the other fleets, by area and fleet
  const Advice& advice;
};

// Each manager has its own copy of a rule, so a rule may keep working memory.
class TotalRule {
 public:
  virtual ~TotalRule() = default;
  virtual std::unique_ptr<TotalRule> copy() const = 0;
  virtual void start() {}
  virtual double total(const Grounds& grounds) = 0;
  // False for a rule that applies even in years without a new estimate.
  virtual bool needs_estimate() const { return true; }
};

template <typename Rule>
class CopyableRule : public TotalRule {
 public:
  std::unique_ptr<TotalRule> copy() const override {
    return std::make_unique<Rule>(static_cast<const Rule&>(*this));
  }
};

class HarvestRateRule : public CopyableRule<HarvestRateRule> {
 public:
  explicit HarvestRateRule(double rate) : rate_(rate) {}
  double total(const Grounds& grounds) override {
    return grounds.ramp * rate_ * grounds.mean_rate * grounds.estimate.total_exploitable_biomass;
  }

 private:
  double rate_;
};

class LineRule : public CopyableRule<LineRule> {
 public:
  LineRule(double intercept, double slope, double Estimate::*biomass)
      : intercept_(intercept), slope_(slope), biomass_(biomass) {}
  double total(const Grounds& grounds) override {
    return grounds.ramp * std::max(0.0, intercept_ + slope_ * grounds.estimate.*biomass_);
  }

 private:
  double intercept_;
  double slope_;
  double Estimate::*biomass_;
};

class FixedTotals : public CopyableRule<FixedTotals> {
 public:
  explicit FixedTotals(std::vector<double> by_year) : by_year_(std::move(by_year)) {}
  double total(const Grounds& grounds) override { return by_year_[grounds.year]; }
  bool needs_estimate() const override { return false; }

 private:
  std::vector<double> by_year_;
};

// Takes the answer of a rule outside the engine.
class AdvisedTotal : public CopyableRule<AdvisedTotal> {
 public:
  double total(const Grounds& grounds) override { return grounds.advice.tcey; }
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_TOTAL_RULE_H
