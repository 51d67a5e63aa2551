#include "assessment/problem.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace halibut::assessment {
namespace {

bool same_rows(const Rows& a, const Rows& b, std::size_t count) {
  return std::equal(a[0], a[count], b[0]);
}

bool same_inputs(const YearInputs& a, const YearInputs& b, std::size_t sources) {
  return same_rows(a.weight, b.weight, sources) &&
         same_rows(a.natural_mortality, b.natural_mortality, 1) &&
         same_rows(a.spawning_weight, b.spawning_weight, 1) &&
         same_rows(a.selectivity, b.selectivity, sources);
}

}  // namespace

YearInputs::YearInputs(const Design& design)
    : natural_mortality(1, design.shape),
      spawning_weight(1, design.shape),
      weight(design.sources.size(), design.shape),
      selectivity(design.sources.size(), design.shape) {}

YearSchedule::YearSchedule(const Design& design)
    : inputs(design),
      survival(1, design.shape),
      at_catch(1, design.shape),
      catch_weight(design.shape.fleets, design.shape),
      unfished_spawning_weight(1, design.shape),
      selectivity(design.sources.size(), design.shape),
      highest_selectivity(design.sources.size()) {}

void YearSchedule::derive(const Design& design, const YearInputs& given) {
  const Shape& shape = design.shape;
  inputs = given;  // of the same shape, so nothing is allocated
  double mortality = 0;
  double to_end = 1;
  double to_catch = 1;
  double to_spawning = 1;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    for (std::size_t cell = shape.cell(sex, 0); cell < shape.cell(sex, shape.ages); ++cell) {
      if (given.natural_mortality[0][cell] != mortality) {  // it seldom changes with age
        mortality = given.natural_mortality[0][cell];
        to_end = std::exp(-mortality);
        to_catch = std::exp(-mortality * design.catch_time);
        to_spawning = std::exp(-mortality * design.spawning_time);
      }
      survival[0][cell] = to_end;
      at_catch[0][cell] = to_catch;
      unfished_spawning_weight[0][cell] = to_spawning * given.spawning_weight[0][cell];
    }
  }
  const std::size_t width = shape.width();
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    std::transform(at_catch[0], at_catch[0] + width, given.weight[fleet], catch_weight[fleet],
                   std::multiplies<>());
  }
  for (std::size_t index = 0; index < design.sources.size(); ++index) {
    const Source& source = design.sources[index];
    if (source.estimated()) continue;
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      const std::size_t first = shape.cell(sex, source.first_age);
      std::copy_n(given.selectivity[source.owner] + first, source.last_age - source.first_age + 1,
                  selectivity[index] + first);
    }
    highest_selectivity[index] = *std::max_element(selectivity[index], selectivity[index] + width);
  }
}

Problem::Problem(const Design& given, std::size_t most_years)
    : design(given),
      parameters(given),
      capacity(most_years),
      unfished_per_recruit(1, given.shape),
      counts(most_years * given.sources.size(), given.shape),
      fish_by_cohort_(given.shape.ages + most_years),
      fish_by_curve_(given.sources.size()) {
  catches.reserve(capacity * design.shape.fleets);
  visits.reserve(capacity * design.sources.size());
  indices.reserve(capacity * design.sources.size());
  samples.reserve(capacity * design.sources.size());
  schedules_.reserve(capacity);
  schedule_of_year_.reserve(capacity);
}

void Problem::restart(const YearInputs& unfished) {
  const Shape& shape = design.shape;
  spawning_per_recruit = start_spawning_per_recruit = biomass_per_recruit_ = 0;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    double alive = design.sex_share(sex);
    for (std::size_t age = 0; age < shape.ages; ++age) {
      const std::size_t cell = shape.cell(sex, age);
      const double mortality = unfished.natural_mortality[0][cell];
      const double survival = std::exp(-mortality);
      if (design.plus_group && age + 1 == shape.ages) alive /= 1 - survival;
      const double output = alive * unfished.spawning_weight[0][cell];
      unfished_per_recruit[0][cell] = alive;
      start_spawning_per_recruit += output;
      spawning_per_recruit += output * std::exp(-mortality * design.spawning_time);
      biomass_per_recruit_ += alive * unfished.weight[design.initial_fleet][cell];
      alive *= survival;
    }
  }
  catches.clear();
  visits.clear();
  indices.clear();
  samples.clear();
  schedule_of_year_.clear();
  saturated = 0;
  std::fill(fish_by_cohort_.begin(), fish_by_cohort_.end(), 0.0);
  std::fill(fish_by_curve_.begin(), fish_by_curve_.end(), 0.0);
}

void Problem::add_year(const YearInputs& inputs, const double* year_catches) {
  catches.insert(catches.end(), year_catches, year_catches + design.shape.fleets);
  const bool first = years() == 0;
  std::size_t slot = first ? 0 : schedule_of_year_.back();
  if (first || !same_inputs(inputs, schedules_[slot].inputs, design.sources.size())) {
    if (!first) ++slot;
    if (slot == schedules_.size()) schedules_.emplace_back(design);  // kept for later replicates
    schedules_[slot].derive(design, inputs);
  }
  schedule_of_year_.push_back(slot);
}

std::size_t Problem::visit(std::size_t source) {
  const std::size_t year = years() - 1;
  for (std::size_t index = visits.size(); index > 0 && visits[index - 1].year == year; --index) {
    if (visits[index - 1].source == source) return index - 1;
  }
  visits.push_back({year, source});
  return visits.size() - 1;
}

void Problem::add_index(std::size_t source, double value, double cv) {
  indices.push_back({visit(source), std::log(value), 1 / std::log1p(cv * cv)});
}

void Problem::add_ages(AgeSample sample, const double* amounts) {
  const Shape& shape = design.shape;
  sample.year = years() - 1;
  if (sample.source >= shape.fleets) sample.visit = visit(sample.source);
  const std::size_t sexes = sample.sexed ? shape.sexes : 1;
  sample.is_pooled =
      sexes < shape.sexes || sample.first_age > 0 || sample.last_age + 1 < shape.ages;
  const double scale = 1 / std::accumulate(amounts, amounts + sexes * shape.sex_width(), 0.0);
  double* row = counts[samples.size()];
  double* cohorts = fish_by_cohort_.data() + sample.year + shape.ages - 1;
  for (std::size_t sex = 0; sex < sexes; ++sex) {
    for (std::size_t age = 0; age < shape.ages; ++age) {
      const double proportion = amounts[shape.cell(sex, age)] * scale;
      const double count = row[shape.cell(sex, age)] = sample.size * proportion;
      if (count > 0) saturated += count * std::log(proportion + kSmallProportion);
      *(cohorts - age) += count * (1 - proportion);
    }
  }
  fish_by_curve_[design.sources[sample.source].owner] += sample.size;
  samples.push_back(sample);
}

void Problem::starting_point(double catch_multiple, double* point) const {
  std::fill_n(point, size(), 0.0);
  for (std::size_t index = 0; index < parameters.leading.size(); ++index) {
    point[index] = parameters.leading[index].mean;
  }
  const std::size_t fleets = design.shape.fleets;
  double largest = 0;
  for (std::size_t year = 0; year < years(); ++year) {
    const double* first = catches.data() + year * fleets;
    largest = std::max(largest, std::accumulate(first, first + fleets, 0.0));
  }
  point[Parameters::kLogR0] =
      std::log(catch_multiple * largest / biomass_per_recruit_) + design.sigma * design.sigma / 2;
}

// A deviation is known about as well as the count of its cohort's fish in the samples.
void Problem::rough_curvature(double* curvature) const {
  constexpr double kStockCurvature = 100;
  constexpr double kCurvaturePerFish = 0.1;
  for (std::size_t index = 0; index < parameters.leading.size(); ++index) {
    const Parameters::Leading& parameter = parameters.leading[index];
    curvature[index] = parameter.source == Parameters::kNone
                           ? kStockCurvature
                           : 1 + kCurvaturePerFish * fish_by_curve_[parameter.source];
  }
  const double prior = 1 / (design.sigma * design.sigma);
  const double* first_recruits = fish_by_cohort_.data() + design.shape.ages - 1;
  for (std::size_t index = parameters.initial_deviations; index < parameters.deviations; ++index) {
    curvature[index] = prior + *(first_recruits - (index - parameters.initial_deviations + 1));
  }
  for (std::size_t year = 0; year < years(); ++year) {
    curvature[parameters.deviations + year] = prior + first_recruits[year];
  }
}

}  // namespace halibut::assessment
