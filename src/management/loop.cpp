#include "management/loop.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace halibut {

LoopPolicy::LoopPolicy(Monitoring monitoring)
    : monitoring_(std::move(monitoring)), observed_(monitoring_.shape.areas, 0) {
  after_observing = monitoring_.assessment.after_observing;
  has_large_managers = monitoring_.assessment.holds_data;
  constexpr Label::Role kRole = Label::Role::kManagement;
  reported_.spawning_biomass = observed_.add_by_area("spawning_biomass", kRole);
  reported_.exploitable_biomass = observed_.add_by_area("exploitable_biomass", kRole);
  reported_.setline = observed_.add_by_area("setline_index", kRole);
  reported_.setline_coastwide = observed_.add("setline_coastwide", kRole);
  reported_.trawl = observed_.add("trawl_index", kRole);
  reported_.last_catch = observed_.add_by_area("last_catch", kRole);
  reported_.unfished = observed_.add("unfished", kRole);
  reported_.dynamic_unfished = observed_.add("dynamic_unfished", kRole);
  reported_.stock_share = observed_.add_by_area("stock_share", kRole);
  reported_.last_total = observed_.add_by_area("last_limit", kRole);
}

void LoopPolicy::register_monitoring(Channels& channels) {
  constexpr Label::Role kRole = Label::Role::kManagement;
  const SurveyDesign& surveys = monitoring_.surveys;
  recorded_.estimate = channels.add("estimated_spawning_biomass", kRole);
  if (surveys.setline) {
    recorded_.setline_coastwide = channels.add("setline_coastwide", kRole);
    recorded_.setline = channels.add_by_area("setline_index", kRole);
  }
  if (surveys.trawl) {
    const std::size_t area = surveys.trawl_areas.size() == 1 ? surveys.trawl_areas[0] : Label::kAll;
    recorded_.trawl = channels.add({"trawl_index", area, Label::kAll, kRole});
  }
}

LoopManager::LoopManager(const LoopPolicy& policy)
    : monitoring_(policy.monitoring_),
      totals_(monitoring_.shape.areas),
      policy_(policy),
      surveys_(monitoring_.surveys, monitoring_.shape, monitoring_.area_streams),
      assessor_(monitoring_.assessment.make()),
      stock_share_(monitoring_.shape.areas),
      last_catches_(monitoring_.shape.slots()),
      implementation_(monitoring_.area_streams),
      advice_{kNone, std::vector<Order>(monitoring_.shape.slots())} {}

void LoopManager::start(const Beginning& beginning) {
  const std::size_t areas = monitoring_.shape.areas;
  surveys_.start(beginning.key);
  assessor_->start(beginning);
  implementation_.start(monitoring_.implementation, beginning.key, Process::kImplementation);
  estimate_.spawning_biomass.assign(areas, kNone);
  estimate_.exploitable_biomass.assign(areas, kNone);
  estimate_.total_spawning_biomass = estimate_.total_exploitable_biomass = kNone;
  estimate_.unfished = estimate_.dynamic_unfished = kNone;
  std::fill(totals_.begin(), totals_.end(), kNone);
  std::fill(last_catches_.begin(), last_catches_.end(), kNone);
  const std::vector<double>& before = beginning.model.start.last_catches;
  std::copy(before.begin(), before.end(), last_catches_.begin());
}

void LoopManager::observe(const StockView& stock, double* record) {
  surveys_.observe(stock);
  assessor_->observe(stock, is_due(stock.year));
  const auto& channel = policy_.recorded_;
  if (monitoring_.surveys.setline) {
    record[channel.setline_coastwide] = indices().setline_coastwide;
    for (std::size_t area = 0; area < stock_share_.size(); ++area) {
      record[channel.setline + area] = indices().setline[area];
    }
  }
  if (monitoring_.surveys.trawl) record[channel.trawl] = indices().trawl;
}

void LoopManager::assess(const StockView& stock, double* record) {
  has_new_estimate_ = assessor_->assess(stock, indices(), is_due(stock.year), estimate_, record);
  record[policy_.recorded_.estimate] = estimate_.total_spawning_biomass;

  const std::vector<double>& biomass =
      monitoring_.surveys.setline ? indices().setline_biomass : estimate_.exploitable_biomass;
  const double total = std::accumulate(biomass.begin(), biomass.end(), 0.0);
  for (std::size_t area = 0; area < biomass.size(); ++area) {
    stock_share_[area] =
        total > 0 ? biomass[area] / total : 1 / static_cast<double>(biomass.size());
  }
}

void LoopManager::close(const Outcome& outcome) {
  keep_catches(outcome);
  assessor_->close(outcome);
}

void LoopManager::keep_catches(const Outcome& outcome) {
  double* next = last_catches_.data();
  for (const AreaOutcome& area : outcome) {
    for (std::size_t fleet = 0; fleet < monitoring_.shape.fleets; ++fleet)
      *next++ = area.catches[fleet];
  }
}

double LoopManager::last_catch_in(std::size_t area) const {
  const double* first = &last_catches_[area * monitoring_.shape.fleets];
  return std::accumulate(first, first + monitoring_.shape.fleets, 0.0);
}

void LoopManager::report(double* observed) const {
  const auto& channel = policy_.reported_;
  for (std::size_t area = 0; area < stock_share_.size(); ++area) {
    observed[channel.spawning_biomass + area] = estimate_.spawning_biomass[area];
    observed[channel.exploitable_biomass + area] = estimate_.exploitable_biomass[area];
    observed[channel.setline + area] = indices().setline[area];
    observed[channel.last_catch + area] = last_catch_in(area);
    observed[channel.stock_share + area] = stock_share_[area];
    observed[channel.last_total + area] = totals_[area];
  }
  observed[channel.setline_coastwide] = indices().setline_coastwide;
  observed[channel.trawl] = indices().trawl;
  observed[channel.unfished] = estimate_.unfished;
  observed[channel.dynamic_unfished] = estimate_.dynamic_unfished;
}

}  // namespace halibut
