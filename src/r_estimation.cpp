// Surplus production and tag recovery fits. R has checked the specs.
#include <Rcpp/Lightest>

#include "estimation/production_fit.h"
#include "estimation/tag_fit.h"
#include "r_threads.h"

using Rcpp::List;
using Rcpp::Named;
using Rcpp::NumericMatrix;
using Rcpp::NumericVector;

namespace {

std::vector<double> doubles(const List& spec, const char* name) {
  return Rcpp::as<std::vector<double>>(spec[name]);
}

Eigen::Vector4d to_point(const std::vector<double>& values) {
  return {values.at(0), values.at(1), values.at(2), values.at(3)};
}

template <typename Dense>
NumericVector from_eigen(const Dense& values) {
  return NumericVector(values.data(), values.data() + values.size());
}

halibut::ProductionData production_data(const List& spec) {
  return {{Rcpp::as<bool>(spec["fox"])},
          doubles(spec, "catch"),
          doubles(spec, "log_cpue"),
          to_point(doubles(spec, "lower")),
          to_point(doubles(spec, "upper"))};
}

halibut::TagDesign tag_design(const List& spec) {
  return {Rcpp::as<int>(spec["areas"]), Rcpp::as<int>(spec["lengths"]),
          Rcpp::as<std::vector<int>>(spec["group"]), doubles(spec, "survival"),
          doubles(spec, "reporting")};
}

halibut::TagCounts tag_counts(const List& spec) {
  return {doubles(spec, "released"), doubles(spec, "recovered")};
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
std::vector<double> core_relative_biomass(bool fox, const std::vector<double>& point,
                                          const std::vector<double>& catches) {
  return halibut::relative_biomass({fox}, to_point(point), catches);
}

// [[Rcpp::export(rng = false)]]
List core_fit_production(const List& spec) {
  std::vector<Eigen::Vector4d> guesses;
  if (const auto guess = doubles(spec, "guess"); !guess.empty()) guesses.push_back(to_point(guess));
  const std::vector<halibut::Minimum> ends =
      halibut::fit_production_model(production_data(spec), guesses);
  const int count = static_cast<int>(ends.size());
  NumericMatrix points(4, count);
  NumericVector squares(count);
  Rcpp::LogicalVector converged(count);
  for (int i = 0; i < count; ++i) {
    points.column(i) = from_eigen(ends[i].point);
    squares[i] = ends[i].value;
    converged[i] = ends[i].converged;
  }
  return List::create(Named("points") = points, Named("squares") = squares,
                      Named("converged") = converged);
}

// [[Rcpp::export(rng = false)]]
List core_production_curvature(const List& spec, const std::vector<double>& point) {
  const halibut::ProductionData data = production_data(spec);
  halibut::ProductionSquares squares(data);
  const halibut::Quadratic local = squares.expand(to_point(point));
  return List::create(Named("hessian") = from_eigen(local.hessian),
                      Named("final_derivatives") = from_eigen(squares.final_derivatives()));
}

// [[Rcpp::export(rng = false)]]
NumericVector core_production_limit(const List& spec, const std::vector<double>& point,
                                    const std::vector<double>& weights, double side,
                                    double cutoff) {
  return from_eigen(halibut::profile_limit(production_data(spec), to_point(point),
                                           {to_point(weights), weights.at(4)}, side, cutoff));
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

// One column for each replicate.
// [[Rcpp::export(rng = false)]]
NumericMatrix core_bootstrap_tags(const List& spec, int replicates, double seed, int threads) {
  const halibut::TagDesign design = tag_design(spec);
  NumericMatrix rates(static_cast<int>(halibut::count_tag_rates(design)), replicates);
  halibut::bootstrap_tag_model(design, tag_counts(spec), static_cast<std::int64_t>(seed),
                               replicates, halibut::interruptible_threads(threads), rates.begin());
  return rates;
}
