#include "management/surveys.h"

namespace halibut {
namespace {

double index_of(double biomass, double reference) {
  return reference > 0 ? biomass / reference : kNone;
}

}  // namespace

double Indices::setline_over(const std::vector<std::size_t>& areas) const {
  double biomass = 0;
  double reference = 0;
  for (const std::size_t area : areas) {
    biomass += setline_biomass[area];
    reference += setline_reference[area];
  }
  return index_of(biomass, reference);
}

Surveys::Surveys(const SurveyDesign& design, const Shape& shape, const AreaStreams& streams)
    : design_(design),
      indices_{std::vector<double>(shape.areas, kNone), std::vector<double>(shape.areas, kNone),
               std::vector<double>(shape.areas)},
      scratch_(1, shape),
      setline_errors_(streams),
      setline_surveys_(design.setline ? design.setline->error.lag : 0, shape.areas),
      trawl_surveys_(design.trawl ? design.trawl->error.lag : 0, 1) {}

void Surveys::start(const ReplicateKey& key) {
  if (design_.setline) setline_errors_.start(design_.setline->error, key, Process::kSetline);
  if (design_.trawl) trawl_error_.start(design_.trawl->error, key, Process::kTrawl);
}

void Surveys::observe(const StockView& stock) {
  if (design_.setline) survey_setline(stock, *design_.setline);
  if (design_.trawl) survey_trawl(stock, *design_.trawl);
}

void Surveys::survey_setline(const StockView& stock, const Survey& survey) {
  const std::size_t areas = stock.model.shape.areas;
  double* latest = setline_surveys_.of_year(stock.year);
  for (std::size_t area = 0; area < areas; ++area) {
    const double biomass = surveyed_biomass(stock, survey, area, stock.numbers[area]);
    if (stock.year == 0) indices_.setline_reference[area] = biomass / survey.first_index;
    latest[area] = biomass * setline_errors_.next(area);
  }
  const double* known = setline_surveys_.known_in(stock.year);
  double total = 0;
  double total_reference = 0;
  for (std::size_t area = 0; area < areas; ++area) {
    indices_.setline_biomass[area] = known[area];
    indices_.setline[area] = index_of(known[area], indices_.setline_reference[area]);
    total += known[area];
    total_reference += indices_.setline_reference[area];
  }
  indices_.setline_coastwide = index_of(total, total_reference);
}

void Surveys::survey_trawl(const StockView& stock, const Survey& survey) {
  double biomass = 0;
  for (const std::size_t area : design_.trawl_areas) {
    stock.model.kernels->multiply(design_.trawl_ages[0], stock.numbers[area],
                                  stock.model.shape.width(), scratch_[0]);
    biomass += surveyed_biomass(stock, survey, area, scratch_[0]);
  }
  if (stock.year == 0) trawl_reference_ = biomass / survey.first_index;
  *trawl_surveys_.of_year(stock.year) = biomass * trawl_error_.next();
  indices_.trawl = index_of(*trawl_surveys_.known_in(stock.year), trawl_reference_);
}

double Surveys::surveyed_biomass(const StockView& stock, const Survey& survey, std::size_t area,
                                 const double* numbers) {
  const Kernels& kernels = *stock.model.kernels;
  const std::size_t width = stock.model.shape.width();
  kernels.multiply(stock.schedule[area].weight[0], numbers, width, scratch_[0]);
  return kernels.dot(survey.selectivity_in(stock.schedule[area]), scratch_[0], width);
}

}  // namespace halibut
