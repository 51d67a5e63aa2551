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
  highest_mortality = 0;
  double mortality = 0;
  double to_end = 1;
  double to_catch = 1;
  double to_spawning = 1;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    for (std::size_t cell = shape.cell(sex, 0); cell < shape.cell(sex, shape.ages); ++cell) {
      if (given.natural_mortality[0][cell] != mortality) {  // it seldom changes with age
        mortality = given.natural_mortality[0][cell];
        highest_mortality = std::max(highest_mortality, mortality);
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
      information_(given.shape.ages + most_years),
      fish_by_source_(given.sources.size()),
      met_(given.shape.ages) {
  catches.reserve(capacity * design.shape.fleets);
  visits.reserve(capacity * design.sources.size());
  indices.reserve(capacity * design.sources.size());
  samples.reserve(capacity * design.sources.size());
  schedules_.reserve(capacity);
  schedule_of_year_.reserve(capacity);
  deviation_of_year_.reserve(capacity);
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
  sees_within_year = design.spawning_time > 0;
  std::fill(information_.begin(), information_.end(), 0.0);
  std::fill(fish_by_source_.begin(), fish_by_source_.end(), 0.0);
}

void Problem::redesign(const Design& given) {
  design = given;
  parameters = Parameters(design);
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

std::size_t Problem::visit(std::size_t year, std::size_t source) {
  for (std::size_t index = visits.size(); index > 0 && visits[index - 1].year == year; --index) {
    if (visits[index - 1].source == source) return index - 1;
  }
  visits.push_back({year, source});
  sees_within_year |= design.sources[source].timing > 0;
  return visits.size() - 1;
}

void Problem::add_index(std::size_t year, std::size_t source, double value, double cv) {
  indices.push_back({visit(year, source), std::log(value), 1 / std::log1p(cv * cv)});
  learn_from_index(year, source, indices.back().precision);
}

// An index tells a year class from its neighbours only as far as their shares of it differ. So an
// index of one age gives that age its whole precision, and one of all ages gives little to any.
void Problem::learn_from_index(std::size_t year, std::size_t index, double precision) {
  const Source& source = design.sources[index];
  const YearSchedule& known = schedule(year);
  const Shape& shape = design.shape;
  const bool is_given = !source.estimated() && !source.chooses_curve;
  std::fill(met_.begin(), met_.end(), 0.0);
  double total = 0;
  for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
    for (std::size_t age = source.first_age; age <= source.last_age; ++age) {
      const std::size_t cell = shape.cell(sex, age);
      const double fish = unfished_per_recruit[0][cell] *
                          (is_given ? known.selectivity[index][cell] : 1) *
                          (source.in_numbers ? 1 : known.inputs.weight[index][cell]);
      met_[age] += fish;
      total += fish;
    }
  }
  if (!(total > 0)) return;
  const double scale = precision / (total * total);
  double* cohorts = information(year);
  for (std::size_t age = 0; age + (design.plus_group ? 1 : 0) < shape.ages; ++age) {
    const double gain = std::max(0.0, met_[age] - (age > 0 ? met_[age - 1] : 0));
    *(cohorts - age) += scale * gain * gain;
  }
}

// A bin with the share p of n fish gives its log year class the information n p (1 - p). A last bin
// that pools older fish tells of no one class.
void Problem::add_ages(AgeSample sample, const double* amounts) {
  const Shape& shape = design.shape;
  if (sample.source >= shape.fleets) {
    sample.visit = visit(sample.year, sample.source);
    for (std::size_t row = indices.size(); row-- > 0 && !sample.index;) {
      if (visits[indices[row].visit].year < sample.year) break;
      if (indices[row].visit == sample.visit) sample.index = row;
    }
    if (sample.index) indices[*sample.index].is_aged = true;
  }
  const std::size_t sexes = sample.sexed ? shape.sexes : 1;
  sample.is_pooled =
      sexes < shape.sexes || sample.first_age > 0 || sample.last_age + 1 < shape.ages;
  const std::size_t oldest = design.sources[sample.source].last_age;
  const bool takes_plus_group = design.plus_group && oldest + 1 == shape.ages;
  const std::size_t single_ages =
      sample.last_age + (sample.last_age < oldest || takes_plus_group ? 0 : 1);
  const double scale = 1 / std::accumulate(amounts, amounts + sexes * shape.sex_width(), 0.0);
  double* row = counts[samples.size()];
  double* cohorts = information(sample.year);
  for (std::size_t sex = 0; sex < sexes; ++sex) {
    for (std::size_t age = 0; age < shape.ages; ++age) {
      const double proportion = amounts[shape.cell(sex, age)] * scale;
      const double count = row[shape.cell(sex, age)] = sample.size * proportion;
      if (count > 0) saturated += count * std::log(proportion + kSmallProportion);
      if (age < single_ages) *(cohorts - age) += count * (1 - proportion);
    }
  }
  fish_by_source_[design.sources[sample.source].owner] += sample.size;
  samples.push_back(sample);
}

// A deviation that no data inform is estimated as 0, and must then multiply its fish by 1. So the
// ramp lowers each by (sigma^2 - its variance given the data) / 2 (Methot and Taylor 2011).
void Problem::settle() {
  constexpr double kStockCurvature = 100;
  constexpr double kCurvaturePerFish = 0.1;
  for (Values* values : {&prior_mean, &prior_precision, &adjustment, &rough_curvature, &ridge}) {
    values->assign(padded(most_parameters()), 0.0);
  }
  size_ = 0;
  for (const Parameters::Leading& parameter : parameters.leading) {
    prior_mean[size_] = parameter.mean;
    prior_precision[size_] = parameter.precision;
    rough_curvature[size_++] = parameter.source == Parameters::kNone
                                   ? kStockCurvature
                                   : 1 + kCurvaturePerFish * fish_by_source_[parameter.source];
  }
  const double variance = design.sigma * design.sigma;
  const double precision = 1 / variance;
  const std::size_t deviations = parameters.yearly - parameters.initial_deviations + years();
  ridge[Parameters::kLogR0] = design.sigma / std::sqrt(static_cast<double>(deviations));
  const auto add_deviation = [&](double known, bool is_past) {
    ridge[size_] = -ridge[Parameters::kLogR0];
    prior_mean[size_] = is_past ? design.mean_deviation : 0;
    prior_precision[size_] = precision;
    adjustment[size_] = (variance - (design.ramps_bias ? 1 / (precision + known) : 0)) / 2;
    rough_curvature[size_++] = precision + known;
  };
  for (std::size_t age = 1; size_ < parameters.yearly; ++age) {
    add_deviation(*(information(0) - age), true);
  }
  deviation_of_year_.clear();
  const std::size_t fleets = design.shape.fleets;
  for (std::size_t year = 0; year < years(); ++year) {
    deviation_of_year_.push_back(size_);
    add_deviation(*information(year), year < design.past_years);
    for (std::size_t fleet = 0; design.has_free_rates() && fleet < fleets; ++fleet) {
      if (catches[year * fleets + fleet] == 0) continue;
      rough_curvature[size_++] = 1 / (design.catch_sd * design.catch_sd);
    }
  }
}

void Problem::starting_point(double catch_multiple, double* point) const {
  std::copy_n(prior_mean.begin(), size(), point);
  const std::size_t fleets = design.shape.fleets;
  double largest = 0;
  for (std::size_t year = 0; year < years(); ++year) {
    const double* first = catches.data() + year * fleets;
    largest = std::max(largest, std::accumulate(first, first + fleets, 0.0));
  }
  point[Parameters::kLogR0] =
      std::log(catch_multiple * largest / biomass_per_recruit_) + design.sigma * design.sigma / 2;
}

}  // namespace halibut::assessment
