// Surplus production and tag recovery fits. R has checked the specs.
#include <Rcpp/Lightest>

#include <array>
#include <vector>

#include "estimation/production_fit.h"
#include "estimation/tag_fit.h"
#include "r_fields.h"
#include "r_threads.h"

using Rcpp::List;
using Rcpp::Named;
using Rcpp::NumericMatrix;
using Rcpp::NumericVector;

namespace {

using halibut::field;
using halibut::Numbers;

// The names of a point's values, in the order of halibut::ProductionParameter.
constexpr std::array<const char*, 4> kParameters = {"r", "k", "q", "depletion"};

Rcpp::CharacterVector parameter_names() { return {kParameters.begin(), kParameters.end()}; }

Eigen::Vector4d to_point(const NumericVector& values) {
  Eigen::Vector4d point;
  for (int i = 0; i < 4; ++i) point[i] = values[kParameters.at(i)];
  return point;
}

NumericVector from_point(const Eigen::Vector4d& point) {
  NumericVector values(point.data(), point.data() + point.size());
  values.names() = parameter_names();
  return values;
}

halibut::ProductionData production_data(const List& spec) {
  return {{field<bool>(spec, "fox")},
          field<Numbers>(spec, "catch"),
          field<Numbers>(spec, "log_cpue"),
          to_point(field<NumericVector>(spec, "lower")),
          to_point(field<NumericVector>(spec, "upper"))};
}

halibut::TagDesign tag_design(const List& spec) {
  return {field<int>(spec, "areas"), field<int>(spec, "lengths"),
          field<std::vector<int>>(spec, "group"), field<Numbers>(spec, "survival"),
          field<Numbers>(spec, "reporting")};
}

halibut::TagCounts tag_counts(const List& spec) {
  return {field<Numbers>(spec, "released"), field<Numbers>(spec, "recovered")};
}

}  // namespace

// B / K at MSY, and MSY / (r K).
// [[Rcpp::export(rng = false)]]
NumericVector core_production_peak(bool fox) {
  const halibut::ProductionCurve curve{fox};
  return NumericVector::create(Named("biomass") = curve.peak(),
                               Named("yield") = curve.growth(curve.peak()));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_relative_biomass(bool fox, const NumericVector& point,
                                          const std::vector<double>& catches) {
  return halibut::relative_biomass({fox}, to_point(point), catches);
}

// [[Rcpp::export(rng = false)]]
List core_fit_production(const List& spec) {
  std::vector<Eigen::Vector4d> guesses;
  if (halibut::has_field(spec, "guess"))
    guesses.push_back(to_point(field<NumericVector>(spec, "guess")));
  const std::vector<halibut::Minimum> ends =
      halibut::fit_production_model(production_data(spec), guesses);
  const int count = static_cast<int>(ends.size());
  NumericMatrix points(4, count);
  Rcpp::rownames(points) = parameter_names();
  NumericVector squares(count);
  Rcpp::LogicalVector converged(count);
  for (int i = 0; i < count; ++i) {
    points.column(i) = from_point(ends[i].point);
    squares[i] = ends[i].value;
    converged[i] = ends[i].converged;
  }
  return List::create(Named("points") = points, Named("squares") = squares,
                      Named("converged") = converged);
}

// [[Rcpp::export(rng = false)]]
List core_production_curvature(const List& spec, const NumericVector& point) {
  const halibut::ProductionData data = production_data(spec);
  halibut::ProductionSquares squares(data);
  const halibut::Quadratic local = squares.expand(to_point(point));
  NumericMatrix hessian(4, 4, local.hessian.data());
  hessian.attr("dimnames") = List::create(parameter_names(), parameter_names());
  return List::create(Named("hessian") = hessian,
                      Named("final_derivatives") = from_point(squares.final_derivatives()));
}

// [[Rcpp::export(rng = false)]]
NumericVector core_production_limit(const List& spec, const NumericVector& point,
                                    const NumericVector& weights, double side, double cutoff) {
  return from_point(halibut::profile_limit(production_data(spec), to_point(point),
                                           {to_point(weights), weights["final_depletion"]}, side,
                                           cutoff));
}

// [[Rcpp::export(rng = false)]]
List core_fit_tags(const List& spec) {
  const halibut::TagDesign design = tag_design(spec);
  const halibut::TagCounts counts = tag_counts(spec);
  const halibut::Minimum fit = halibut::fit_tag_model(design, counts);
  std::vector<double> rates(halibut::count_tag_rates(design));
  halibut::write_tag_rates(design, fit.point, rates.data());
  std::vector<double> probability;
  for (const halibut::TagCell& cell : halibut::tag_cells(design, counts)) {
    probability.push_back(cell.probability(fit.point));
  }
  return List::create(Named("rates") = rates, Named("probability") = probability,
                      Named("kernel") = -fit.value, Named("converged") = fit.converged,
                      Named("identified") = halibut::is_identified(design, counts, fit.point));
}

// One column for each replicate. `progress` is told how many more are done.
// [[Rcpp::export(rng = false)]]
NumericMatrix core_bootstrap_tags(const List& spec, int replicates, double seed, int threads,
                                  const Rcpp::Function& progress) {
  const halibut::TagDesign design = tag_design(spec);
  NumericMatrix rates(static_cast<int>(halibut::count_tag_rates(design)), replicates);
  const halibut::ParallelFor parallel_for = halibut::interruptible_threads(
      threads, [&](std::size_t items) { progress(static_cast<double>(items)); });
  halibut::bootstrap_tag_model(design, tag_counts(spec), static_cast<std::int64_t>(seed),
                               replicates, parallel_for, rates.begin());
  return rates;
}
