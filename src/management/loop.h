// The steps that every policy with feedback shares: it observes and assesses, and then decides in
// its own way.
#ifndef HALIBUT_MANAGEMENT_LOOP_H
#define HALIBUT_MANAGEMENT_LOOP_H

#include <cstddef>
#include <memory>
#include <vector>

#include "management/assessor.h"

namespace halibut {

struct Monitoring {
  Shape shape;
  std::size_t directed_fleet = 0;  // defines exploitable biomass
  SurveyDesign surveys;
  AssessmentMethod assessment;
  std::size_t every = 1;  // years between assessments
  ErrorSource implementation;
  double max_f = 0;
  AreaStreams area_streams;
};

// What a rule outside the engine answered for one replicate.
struct Advice {
  double tcey = kNone;
  std::vector<Order> orders;  // by area and fleet
};

class LoopPolicy : public Policy {
 public:
  const Monitoring& monitoring() const { return monitoring_; }
  // The channels that LoopManager::report() fills, for rules outside the engine.
  const Channels& observed() const { return observed_; }

 protected:
  explicit LoopPolicy(Monitoring monitoring);
  void register_monitoring(Channels& channels);

 private:
  friend class LoopManager;

  Monitoring monitoring_;
  struct {
    std::size_t estimate = 0;
    std::size_t setline_coastwide = 0;
    std::size_t setline = 0;
    std::size_t trawl = 0;
  } recorded_;
  Channels observed_;
  struct {
    std::size_t spawning_biomass = 0;
    std::size_t exploitable_biomass = 0;
    std::size_t setline = 0;
    std::size_t setline_coastwide = 0;
    std::size_t trawl = 0;
    std::size_t last_catch = 0;
    std::size_t unfished = 0;
    std::size_t dynamic_unfished = 0;
    std::size_t stock_share = 0;
    std::size_t last_total = 0;
  } reported_;
};

class LoopManager : public Manager {
 public:
  void start(const Beginning& beginning) override;
  void observe(const StockView& stock, double* record) final;
  void assess(const StockView& stock, double* record) final;
  void close(const Outcome& outcome) final;

  // For consultations.
  Assessor& assessor() { return *assessor_; }
  void report(double* observed) const;
  Advice& advice() { return advice_; }

 protected:
  explicit LoopManager(const LoopPolicy& policy);

  const Indices& indices() const { return surveys_.indices(); }
  const Estimate& estimate() const { return estimate_; }
  bool has_new_estimate() const { return has_new_estimate_; }
  // By area: from the setline survey, or else from the estimates of exploitable biomass.
  const std::vector<double>& stock_share() const { return stock_share_; }
  // By area and fleet; NaN in the first year of a model without a past.
  const std::vector<double>& last_catches() const { return last_catches_; }
  double last_catch_in(std::size_t area) const;
  // This year's multiplier on an area's intended catch. Draw it once a year.
  double implementation_error(std::size_t area) { return implementation_.next(area); }

  const Monitoring& monitoring_;
  std::vector<double> totals_;  // by area, the total last set; NaN before the first

 private:
  bool is_due(std::size_t year) const {
    return monitoring_.every == 1 || year % monitoring_.every == 0;
  }
  void keep_catches(const Outcome& outcome);

  const LoopPolicy& policy_;
  Surveys surveys_;
  std::unique_ptr<Assessor> assessor_;
  Estimate estimate_;
  bool has_new_estimate_ = false;
  std::vector<double> stock_share_;
  std::vector<double> last_catches_;
  AreaErrors implementation_;
  Advice advice_;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_LOOP_H
