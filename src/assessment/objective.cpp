#include "assessment/objective.h"

#include <algorithm>
#include <string_view>

namespace halibut::assessment {
namespace {

const AssessmentLoops& loops_for([[maybe_unused]] const Kernels& kernels) {
#ifdef HALIBUT_X86_KERNELS
  if (std::string_view(kernels.name) == "avx512") return kAvx512Loops;
  if (std::string_view(kernels.name) == "avx2") return kAvx2Loops;
#endif
  return kPortableLoops;
}

}  // namespace

Evaluation::Evaluation(const Problem& problem) {
  const Design& design = problem.design;
  const Shape& shape = design.shape;
  const std::size_t sources = design.sources.size();
  const std::size_t years = problem.capacity;
  selectivity = selectivity_slope = rising = falling = Rows(sources, shape);
  highest_selectivity = log_catchability = index_precision = std::vector<double>(sources);
  numbers = numbers_slope = Rows(years + 1, shape);
  escape = log_survival = log_survival_slope = spawning_survival = Rows(years, shape);
  if (design.is_baranov()) mean_alive = mean_time = escape;
  capped.resize(years);
  spawning_biomass = log_spawning_slope = recruits = elasticity = std::vector<double>(years);
  rates = per_biomass = catch_residual = std::vector<double>(years * shape.fleets);
  visit_survival = expected = Rows(years * sources, shape);
  predicted_index = index_residual = Values(padded(years * sources), 1.0);
  per_expected = mean_ratio = predicted_index;
  lane_sums.resize(years * sources * kWidestVector);
  fleet_selectivity = fleet_biomass = Rows(shape.fleets, shape);
  exposed = wanted = step = std::vector<double>(shape.fleets);
  pairs.resize(shape.fleets * shape.fleets);
  ones = Rows(1, shape, 1);
  ages = Rows(1, shape);
  scratch = Rows(2, shape);
  for (std::size_t cell = 0; cell < shape.width(); ++cell) {
    ages[0][cell] = design.youngest_age + static_cast<double>(cell % shape.sex_width());
  }
}

Objective::Objective(const Problem& problem, const Kernels& kernels)
    : problem_(problem), kernels_(kernels), loops_(loops_for(kernels)), last_(problem) {}

double Objective::evaluate(const double* point, double* gradient, bool needs_value,
                           std::size_t free_years) {
  last_.multipliers.resize(problem_.adjustment.size());
  last_.free_years = problem_.design.has_free_rates() ? free_years : 0;
  return loops_.evaluate(problem_, point, last_, gradient, needs_value);
}

bool Objective::follow_catches(double* point, std::size_t first_year) {
  if (!std::isfinite(evaluate(point, nullptr, false, first_year))) return false;
  const std::size_t fleets = problem_.design.shape.fleets;
  for (std::size_t year = first_year; problem_.design.has_free_rates() && year < problem_.years();
       ++year) {
    double* log_rate = point + problem_.deviation(year);
    for (std::size_t slot = year * fleets; slot < (year + 1) * fleets; ++slot) {
      if (problem_.catches[slot] > 0) *++log_rate = std::log(last_.rates[slot]);
    }
  }
  return last_.parts.harvest_cap == 0;
}

void Objective::highest_rates(double* result) {
  const Shape& shape = problem_.design.shape;
  double* sum = last_.scratch[0];
  for (std::size_t year = 0; year < problem_.years(); ++year) {
    std::fill_n(sum, shape.width(), 0.0);
    for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
      kernels_.add_multiple(sum, last_.rates[year * shape.fleets + fleet],
                            selectivity_of(problem_, last_, fleet, problem_.schedule(year)),
                            shape.width(), sum);
    }
    result[year] = *std::max_element(sum, sum + shape.width());
  }
}

// The fleets share each cell's U in proportion to u s: C = u sum(N exp(-M / 2) s weight U / v),
// where v is the sum of u s.
std::vector<double> Objective::catch_taken() const {
  const Shape& shape = problem_.design.shape;
  std::vector<double> taken = problem_.catches;
  for (std::size_t year = 0; year < problem_.years(); ++year) {
    const std::size_t first = year * shape.fleets;
    for (std::size_t slot = first; year < last_.free_years && slot < first + shape.fleets; ++slot) {
      taken[slot] *= std::exp(last_.catch_residual[slot]);
    }
    if (last_.capped[year] == 0) continue;
    const YearSchedule& schedule = problem_.schedule(year);
    std::fill_n(&taken[first], shape.fleets, 0.0);
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      const auto share = [&](std::size_t fleet) {
        return last_.rates[first + fleet] * selectivity_of(problem_, last_, fleet, schedule)[cell];
      };
      double wanted = 0;
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) wanted += share(fleet);
      if (wanted == 0) continue;
      const double fish = last_.numbers[year][cell] * (1 - last_.escape[year][cell]) / wanted;
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        taken[first + fleet] += fish * share(fleet) * schedule.catch_weight[fleet][cell];
      }
    }
  }
  return taken;
}

}  // namespace halibut::assessment
