#include "r_assessment.h"

#include <algorithm>
#include <vector>

#include "r_model.h"

namespace halibut {

using assessment::Design;
using assessment::Source;

namespace {

Source read_source(const Rcpp::List& spec) {
  Source source;
  source.owner = position_field(spec, "owner");
  source.curve = kind_field<Source::Curve>(spec, "form",
                                           {{"given", Source::Curve::kGiven},
                                            {"logistic", Source::Curve::kLogistic},
                                            {"domed", Source::Curve::kDomed}});
  source.by_sex = field<bool>(spec, "by_sex");
  source.first_age = position_field(spec, "first_age");
  source.last_age = position_field(spec, "last_age");
  source.timing = field<double>(spec, "timing");
  source.in_numbers = kind_field<bool>(spec, "unit", {{"biomass", false}, {"numbers", true}});
  source.log_catchability = field<double>(spec, "log_catchability");
  source.catchability_precision = field<double>(spec, "catchability_precision");
  source.chooses_curve = has_field(spec, "chooses_curve") && field<bool>(spec, "chooses_curve");
  source.chooses_by_sex = has_field(spec, "chooses_by_sex") && field<bool>(spec, "chooses_by_sex");
  return source;
}

}  // namespace

assessment::CatchEquation read_catch_equation(const Rcpp::List& spec) {
  using assessment::CatchEquation;
  return kind_field<CatchEquation>(
      spec, "catch_equation",
      {{"pope", CatchEquation::kPope}, {"baranov", CatchEquation::kBaranov}});
}

Design::Initial read_initial(const Rcpp::List& spec) {
  return kind_field<Design::Initial>(spec, "initial",
                                     {{"unfished", Design::Initial::kUnfished},
                                      {"deviations", Design::Initial::kDeviations},
                                      {"fished", Design::Initial::kFished}});
}

Design read_assessment_design(const Rcpp::List& spec) {
  Design design;
  design.shape = {1, field<std::size_t>(spec, "ages"), field<std::size_t>(spec, "fleets"),
                  field<std::size_t>(spec, "sexes")};
  for (const Rcpp::List source : field<Rcpp::List>(spec, "sources")) {
    design.sources.push_back(read_source(source));
  }
  design.youngest_age = field<double>(spec, "youngest_age");
  design.plus_group = field<bool>(spec, "plus_group");
  design.spawning_time = field<double>(spec, "spawning_time");
  design.female_share = field<double>(spec, "female_share");
  design.lag = field<std::size_t>(spec, "lag");
  design.curve = {read_curve_kind(spec, "curve"), 1, field<double>(spec, "steepness"), 1};
  design.sigma = field<double>(spec, "sigma");
  design.ramps_bias = kind_field<bool>(spec, "bias_adjustment", {{"full", false}, {"ramp", true}});
  design.catch_sd = field<double>(spec, "catch_sd");
  design.initial_fleet = position_field(spec, "initial_fleet");
  return design;
}

assessment::YearInputs read_assessment_inputs(const Rcpp::List& spec, const Design& design) {
  const auto rows = [&](const char* name, std::size_t count) {
    return read_rows(spec, name, 0, count, design.shape);
  };
  assessment::YearInputs inputs(design);
  inputs.natural_mortality = rows("natural_mortality", 1);
  inputs.spawning_weight = rows("spawning_weight", 1);
  inputs.weight = rows("weight", design.sources.size());
  inputs.selectivity = rows("selectivity", design.sources.size());
  return inputs;
}

// Indices and samples come in the order of their years. Those after the last year are left out.
assessment::Problem read_assessment_problem(const Rcpp::List& spec) {
  Design design = read_assessment_design(spec["design"]);
  design.equation = read_catch_equation(spec["design"]);
  design.initial = read_initial(spec["design"]);
  const auto years = field<std::size_t>(spec, "years");
  const Rcpp::List inputs = spec["inputs"];
  const Rcpp::List index = spec["index"];
  const Rcpp::List samples = spec["samples"];
  const auto positions = [](const Rcpp::List& table, const char* name) {
    auto values = field<std::vector<std::size_t>>(table, name);
    for (std::size_t& value : values) --value;
    return values;
  };
  const auto catches = field<std::vector<double>>(spec, "catch");
  const auto index_years = positions(index, "year");
  const auto surveys = positions(index, "source");
  const auto values = field<std::vector<double>>(index, "index");
  const auto cvs = field<std::vector<double>>(index, "cv");
  const auto sample_years = positions(samples, "year");
  const auto sources = positions(samples, "source");
  const auto first_ages = positions(samples, "first_age");
  const auto last_ages = positions(samples, "last_age");
  const auto sizes = field<std::vector<double>>(samples, "size");
  const auto sexed = field<std::vector<bool>>(samples, "sexed");
  const Rows proportions = read_rows(samples, "proportions", 0, sizes.size(), design.shape);

  assessment::Problem problem(design, years);
  problem.restart(read_assessment_inputs(spec["unfished"], design));
  std::size_t row = 0;
  std::size_t sample = 0;
  for (std::size_t year = 0; year < years; ++year) {
    problem.add_year(read_assessment_inputs(inputs[static_cast<R_xlen_t>(year)], design),
                     &catches[year * design.shape.fleets]);
    for (; row < values.size() && index_years[row] == year; ++row) {
      problem.add_index(year, surveys[row], values[row], cvs[row]);
    }
    for (; sample < sizes.size() && sample_years[sample] == year; ++sample) {
      problem.add_ages({year, sources[sample], sizes[sample], first_ages[sample], last_ages[sample],
                        sexed[sample]},
                       proportions[sample]);
    }
  }
  problem.settle();
  if (has_field(spec, "adjustment")) {  // as a fit left it
    const auto adjustment = field<Numbers>(spec, "adjustment");
    std::copy_n(adjustment.begin(), std::min(adjustment.size(), problem.size()),
                problem.adjustment.begin());
  }
  return problem;
}

}  // namespace halibut
