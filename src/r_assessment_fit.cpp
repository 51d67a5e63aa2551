// Fits a catch-at-age model to one set of data, and evaluates it at given parameters.
#include <algorithm>
#include <cmath>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

#include "assessment/optimiser.h"
#include "assessment/status.h"
#include "r_assessment.h"
#include "r_model.h"

namespace halibut {
namespace {

// Asking R takes about as long as a small fit's gradient, so it is asked only now and then.
std::function<void()> heed_interrupts() {
  return [calls = 0U]() mutable {
    if (++calls % 16 == 0) Rcpp::checkUserInterrupt();
  };
}

// A problem from R with the room to evaluate it.
struct Evaluator {
  explicit Evaluator(const Rcpp::List& spec)
      : problem(read_assessment_problem(spec)),
        objective(problem, choose_kernels(field<std::string>(spec, "kernel"))),
        point(assessment::padded(problem.size())) {}

  void move_to(const double* values, R_xlen_t count) {
    if (static_cast<std::size_t>(count) != problem.size()) {
      throw std::invalid_argument("The estimates do not match the model. Fit it again.");
    }
    std::copy_n(values, count, point.begin());
  }

  assessment::Problem problem;
  assessment::Objective objective;
  assessment::Values point;
};

template <typename Container>
Rcpp::NumericVector first_values(const Container& values, std::size_t count) {
  return Rcpp::NumericVector(values.data(), values.data() + count);
}

Rcpp::List describe_parameters(const assessment::Parameters& parameters) {
  const auto position = [](std::size_t index) {
    return index == assessment::Parameters::kNone ? NA_INTEGER : static_cast<int>(index) + 1;
  };
  std::vector<std::string> names;
  std::vector<int> sources;
  std::vector<int> sexes;
  for (const assessment::Parameters::Leading& parameter : parameters.leading) {
    names.emplace_back(parameter.name);
    sources.push_back(position(parameter.source));
    sexes.push_back(position(parameter.sex));
  }
  return Rcpp::List::create(Rcpp::_["name"] = names, Rcpp::_["source"] = sources,
                            Rcpp::_["sex"] = sexes);
}

}  // namespace
}  // namespace halibut

// [[Rcpp::export(rng = false)]]
Rcpp::List core_assessment_fit(const Rcpp::List& spec) {
  using halibut::first_values;
  halibut::Evaluator fit(spec);
  halibut::assessment::Optimiser optimiser(fit.objective, halibut::heed_interrupts());
  const bool converged =
      fit_or_free_rates(fit.problem, optimiser, halibut::assessment::kThoroughEffort);
  if (converged && fit.problem.design.ramps_bias) {
    follow_variances(fit.problem, optimiser, halibut::assessment::kThoroughEffort);
  }
  const halibut::assessment::Search& search = optimiser.search();
  const auto size = static_cast<int>(search.size);
  Rcpp::NumericMatrix covariance(size, size);
  for (int column = 0; column < size; ++column) {
    std::copy_n(&search.inverse_hessian[column * search.stride], size, &covariance(0, column));
  }
  return Rcpp::List::create(
      Rcpp::_["estimates"] = first_values(search.point, search.size),
      Rcpp::_["gradient"] = first_values(optimiser.gradient(), search.size),
      Rcpp::_["adjustment"] = first_values(fit.problem.adjustment, search.size),
      Rcpp::_["covariance"] = covariance, Rcpp::_["objective"] = optimiser.value(),
      Rcpp::_["converged"] = converged, Rcpp::_["catch_sd"] = fit.problem.design.catch_sd,
      Rcpp::_["evaluations"] = optimiser.evaluations(),
      Rcpp::_["starts"] = optimiser.starts_tried(),
      Rcpp::_["agreeing"] = optimiser.starts_agreeing(),
      Rcpp::_["leading"] = halibut::describe_parameters(fit.problem.parameters));
}

// The objective, its gradient and what it expects of the data.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_assessment_evaluate(const Rcpp::List& spec, const Rcpp::NumericVector& estimates) {
  using halibut::first_values;
  halibut::Evaluator fit(spec);
  const halibut::assessment::Problem& problem = fit.problem;
  fit.move_to(estimates.begin(), estimates.size());
  halibut::assessment::Values gradient(fit.point.size());
  fit.objective(fit.point.data(), gradient.data());
  const double value = fit.objective(fit.point.data(), nullptr);
  const halibut::assessment::Evaluation& last = fit.objective.last();
  const halibut::Shape& shape = problem.design.shape;
  return Rcpp::List::create(
      Rcpp::_["objective"] = value, Rcpp::_["gradient"] = first_values(gradient, problem.size()),
      Rcpp::_["parts"] = Rcpp::NumericVector::create(
          Rcpp::_["index"] = last.parts.index, Rcpp::_["ages"] = last.parts.ages,
          Rcpp::_["recruitment"] = last.parts.recruitment, Rcpp::_["priors"] = last.parts.priors,
          Rcpp::_["harvest_cap"] = last.parts.harvest_cap, Rcpp::_["catch"] = last.parts.catches),
      Rcpp::_["log_catchability"] = last.log_catchability,
      Rcpp::_["index_residual"] = first_values(last.index_residual, problem.indices.size()),
      Rcpp::_["per_expected"] = first_values(last.per_expected, problem.samples.size()),
      Rcpp::_["expected"] = halibut::write_rows(last.expected, problem.samples.size(), shape),
      Rcpp::_["taken"] = fit.objective.catch_taken());
}

// The stock's history at each column of `points`. Each result has a column for each point, and
// spawning biomass is NaN where the point is impossible.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_assessment_histories(const Rcpp::List& spec, const Rcpp::NumericMatrix& points) {
  halibut::Evaluator fit(spec);
  const halibut::Shape& shape = fit.problem.design.shape;
  const std::size_t sources = fit.problem.design.sources.size();
  const std::size_t years = fit.problem.years();
  const auto matrix = [&](std::size_t rows) {
    return Rcpp::NumericMatrix(static_cast<int>(rows), points.ncol());
  };
  Rcpp::NumericVector objective(points.ncol());
  Rcpp::NumericVector harvest_cap(points.ncol());
  Rcpp::NumericMatrix spawning_biomass = matrix(years);
  Rcpp::NumericMatrix recruits = matrix(years);
  Rcpp::NumericMatrix rates = matrix(years * shape.fleets);
  Rcpp::NumericMatrix highest = matrix(years);
  Rcpp::NumericMatrix initial = matrix(shape.sexes * shape.ages);
  Rcpp::NumericMatrix twin = matrix(shape.sexes * shape.ages);
  halibut::Rows twin_row(1, shape);
  const std::function<void()> pause = halibut::heed_interrupts();
  Rcpp::NumericMatrix selectivity = matrix(sources * shape.sexes * shape.ages);
  const halibut::assessment::Evaluation& last = fit.objective.last();
  for (int column = 0; column < points.ncol(); ++column) {
    pause();
    fit.move_to(&points(0, column), points.nrow());
    objective[column] = fit.objective(fit.point.data(), nullptr);
    harvest_cap[column] = last.parts.harvest_cap;
    std::copy_n(last.spawning_biomass.begin(), years, &spawning_biomass(0, column));
    if (!std::isfinite(objective[column])) std::fill_n(&spawning_biomass(0, column), years, NAN);
    fit.objective.highest_rates(&highest(0, column));
    start_twin(fit.objective, twin_row[0]);
    twin_row.copy_unpadded(1, shape, &twin(0, column));
    std::copy_n(last.recruits.begin(), years, &recruits(0, column));
    std::copy_n(last.rates.begin(), years * shape.fleets, &rates(0, column));
    last.numbers.copy_unpadded(1, shape, &initial(0, column));
    last.selectivity.copy_unpadded(sources, shape, &selectivity(0, column));
  }
  return Rcpp::List::create(Rcpp::_["objective"] = objective, Rcpp::_["harvest_cap"] = harvest_cap,
                            Rcpp::_["spawning_biomass"] = spawning_biomass,
                            Rcpp::_["recruits"] = recruits, Rcpp::_["rates"] = rates,
                            Rcpp::_["initial"] = initial, Rcpp::_["twin"] = twin,
                            Rcpp::_["highest"] = highest, Rcpp::_["selectivity"] = selectivity,
                            Rcpp::_["spawning_per_recruit"] = fit.problem.spawning_per_recruit);
}

// The stock at the start of the year after the data.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_assessment_status(const Rcpp::List& spec, const Rcpp::NumericVector& estimates) {
  halibut::Evaluator fit(spec);
  const halibut::assessment::Design& design = fit.problem.design;
  fit.move_to(estimates.begin(), estimates.size());
  fit.objective(fit.point.data(), nullptr);
  halibut::assessment::YearSchedule next(design);
  next.derive(design, halibut::read_assessment_inputs(spec["next_inputs"], design));
  halibut::assessment::Status status(design.shape);
  halibut::assessment::StatusReader(fit.problem).read(fit.objective, next, status);
  return Rcpp::List::create(
      Rcpp::_["numbers"] = halibut::write_rows(status.numbers, 1, design.shape),
      Rcpp::_["unfished"] = status.unfished, Rcpp::_["dynamic_unfished"] = status.dynamic_unfished);
}
