#include "management/observation.h"

namespace halibut {
namespace {

double index_of(double biomass, double reference) {
  return reference > 0 ? biomass / reference : kNone;
}

}  // namespace

Observer::Observer(const Monitoring& monitoring)
    : monitoring_(monitoring),
      scratch_(1, monitoring.shape),
      setline_errors_(monitoring.shape.areas),
      assessments_(monitoring.assessment.lag, 2 * monitoring.shape.areas),
      setline_surveys_(monitoring.setline ? monitoring.setline->error.lag : 0,
                       monitoring.shape.areas),
      trawl_surveys_(monitoring.trawl ? monitoring.trawl->error.lag : 0, 1),
      setline_reference_(monitoring.shape.areas) {
  for (std::vector<double>* by_area : {&seen_.spawning_biomass, &seen_.exploitable_biomass,
                                       &seen_.setline_index, &seen_.stock_share}) {
    by_area->assign(monitoring.shape.areas, kNone);
  }
}

void Observer::start(const ReplicateKey& key) {
  assessment_error_.start(monitoring_.assessment, key, Process::kAssessment);
  if (monitoring_.setline) {
    for (std::size_t area = 0; area < setline_errors_.size(); ++area) {
      setline_errors_[area].start(monitoring_.setline->error, key, Process::kSetline, area);
    }
  }
  if (monitoring_.trawl) trawl_error_.start(monitoring_.trawl->error, key, Process::kTrawl);
}

const Observation& Observer::observe(const StockView& stock) {
  assess(stock);
  if (monitoring_.setline) {
    survey_setline(stock);
  } else {
    set_shares(seen_.exploitable_biomass.data(), seen_.total_exploitable_biomass);
  }
  if (monitoring_.trawl) survey_trawl(stock);
  return seen_;
}

// One error scales the whole assessment, as when it mistakes the size of the stock.
void Observer::assess(const StockView& stock) {
  const std::size_t areas = monitoring_.shape.areas;
  const double error = assessment_error_.next();
  double* latest = assessments_.of_year(stock.year);
  for (std::size_t area = 0; area < areas; ++area) {
    const double* weight = stock.schedule[area].exploitable_weight[monitoring_.directed_fleet];
    latest[2 * area] = error * stock.spawning_biomass[area];
    latest[2 * area + 1] =
        error * monitoring_.kernels->dot(weight, stock.numbers[area], monitoring_.shape.width());
  }
  const double* known = assessments_.known_in(stock.year);
  seen_.total_spawning_biomass = 0;
  seen_.total_exploitable_biomass = 0;
  for (std::size_t area = 0; area < areas; ++area) {
    seen_.spawning_biomass[area] = known[2 * area];
    seen_.exploitable_biomass[area] = known[2 * area + 1];
    seen_.total_spawning_biomass += known[2 * area];
    seen_.total_exploitable_biomass += known[2 * area + 1];
  }
}

void Observer::survey_setline(const StockView& stock) {
  const Survey& survey = *monitoring_.setline;
  const std::size_t areas = monitoring_.shape.areas;
  double* latest = setline_surveys_.of_year(stock.year);
  for (std::size_t area = 0; area < areas; ++area) {
    const double biomass =
        surveyed_biomass(stock.schedule[area], stock.numbers[area], survey.fleet);
    if (stock.year == 0) setline_reference_[area] = biomass / survey.first_index;
    latest[area] = biomass * setline_errors_[area].next();
  }
  const double* known = setline_surveys_.known_in(stock.year);
  double total = 0;
  double total_reference = 0;
  for (std::size_t area = 0; area < areas; ++area) {
    seen_.setline_index[area] = index_of(known[area], setline_reference_[area]);
    total += known[area];
    total_reference += setline_reference_[area];
  }
  seen_.setline_coastwide = index_of(total, total_reference);
  set_shares(known, total);
}

void Observer::survey_trawl(const StockView& stock) {
  const Survey& survey = *monitoring_.trawl;
  const std::size_t area = monitoring_.trawl_area;
  monitoring_.kernels->multiply(monitoring_.trawl_ages[0], stock.numbers[area],
                                monitoring_.shape.width(), scratch_[0]);
  const double biomass = surveyed_biomass(stock.schedule[area], scratch_[0], survey.fleet);
  if (stock.year == 0) trawl_reference_ = biomass / survey.first_index;
  *trawl_surveys_.of_year(stock.year) = biomass * trawl_error_.next();
  seen_.trawl_index = index_of(*trawl_surveys_.known_in(stock.year), trawl_reference_);
}

double Observer::surveyed_biomass(const AreaSchedule& area, const double* numbers,
                                  std::size_t fleet) {
  const std::size_t width = monitoring_.shape.width();
  monitoring_.kernels->multiply(area.weight[0], numbers, width, scratch_[0]);
  return monitoring_.kernels->dot(area.selectivity[fleet], scratch_[0], width);
}

void Observer::set_shares(const double* biomass, double total) {
  const std::size_t areas = monitoring_.shape.areas;
  for (std::size_t area = 0; area < areas; ++area) {
    seen_.stock_share[area] = total > 0 ? biomass[area] / total : 1 / static_cast<double>(areas);
  }
}

}  // namespace halibut
