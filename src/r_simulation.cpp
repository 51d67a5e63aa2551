#include <Rcpp/Lightest>

#include "r_model.h"
#include "r_policy.h"
#include "r_threads.h"
#include "simulation/run.h"
#include "simulation/summary.h"
#include "support/large_pages.h"

using halibut::field;
using halibut::Label;
using Rcpp::List;
using Rcpp::Named;
using Rcpp::NumericVector;

namespace {

// Areas and fleets count from 1 in R, so kAll wraps round to 0.
List write_labels(const std::vector<Label>& labels) {
  std::vector<std::string> names;
  std::vector<int> areas;
  std::vector<int> fleets;
  std::vector<bool> summarised;
  for (const Label& label : labels) {
    names.push_back(label.name);
    areas.push_back(static_cast<int>(label.area + 1));
    fleets.push_back(static_cast<int>(label.fleet + 1));
    summarised.push_back(label.summarised);
  }
  return List::create(Named("name") = names, Named("area") = areas, Named("fleet") = fleets,
                      Named("summarised") = summarised);
}

std::vector<Label> read_labels(const List& columns, std::size_t from) {
  const auto names = field<std::vector<std::string>>(columns, "name");
  const auto areas = field<std::vector<std::size_t>>(columns, "area");
  const auto fleets = field<std::vector<std::size_t>>(columns, "fleet");
  const auto summarised = field<std::vector<bool>>(columns, "summarised");
  std::vector<Label> labels;
  for (std::size_t i = from; i < names.size(); ++i) {
    labels.push_back({names[i], areas.at(i) - 1, fleets.at(i) - 1, summarised.at(i)});
  }
  return labels;
}

halibut::Window read_window(const std::vector<int>& range) {
  return {static_cast<std::size_t>(range.at(0) - 1), static_cast<std::size_t>(range.at(1))};
}

// Left unfilled, so that the threads share the cost of touching new memory. R's failure to
// allocate must unwind the C++ frames, not jump over them.
NumericVector allocate(std::size_t rows, std::size_t columns) {
  NumericVector values = Rcpp::unwindProtect(
      [&] { return Rf_allocMatrix(REALSXP, static_cast<int>(rows), static_cast<int>(columns)); });
  halibut::prefer_large_pages(values.begin(), rows * columns * sizeof(double));
  return values;
}

// A model and a policy, read and ready.
struct Scenario {
  Scenario(const List& model_spec, const List& policy_spec)
      : model(halibut::read_model_spec(model_spec)),
        settings{0, field<std::vector<std::size_t>>(model_spec, "period_of_year"), 0},
        policy(halibut::read_policy(policy_spec, model, settings)),
        layout(model.shape.areas, model.shape.fleets,
               policy ? policy->indicators() : std::vector<Label>()) {}

  std::vector<Label> measures() const { return halibut::Summary(layout, 1).labels(); }

  halibut::Model model;
  halibut::Settings settings;
  std::unique_ptr<halibut::Policy> policy;
  halibut::RecordLayout layout;
};

}  // namespace

// What a run of this model and policy records, without running it.
// [[Rcpp::export(rng = false)]]
List core_describe_run(const List& model_spec, const List& policy_spec) {
  const Scenario scenario(model_spec, policy_spec);
  return List::create(Named("fields") = write_labels(scenario.layout.labels()),
                      Named("measure_labels") = write_labels(scenario.measures()),
                      Named("unfished") = scenario.model.unfished_spawning_biomass);
}

// `progress` is told how many more replicate-years are done.
// [[Rcpp::export(rng = false)]]
List core_simulate(const List& model_spec, const List& policy_spec, const List& request,
                   const Rcpp::Function& progress) {
  Scenario scenario(model_spec, policy_spec);
  scenario.settings.seed = static_cast<std::int64_t>(field<double>(request, "seed"));
  scenario.settings.max_f = field<double>(request, "max_f");
  const halibut::Shape& shape = scenario.model.shape;
  const std::size_t years = scenario.settings.years();

  halibut::Block block;
  block.first_replicate = field<std::size_t>(request, "first_replicate") - 1;
  block.replicates = field<std::size_t>(request, "replicates");
  block.window = read_window(request["window"]);
  List results;
  const auto keep = [&](const char* name, std::size_t rows, std::size_t columns) {
    NumericVector values = allocate(rows, columns);
    results[name] = values;
    return values.begin();
  };
  const auto kept = field<std::string>(request, "keep");
  if (kept == "summary") {
    block.measures = keep("measures", block.replicates, scenario.measures().size());
  } else {
    block.series = keep("series", scenario.layout.size(), years * block.replicates);
  }
  if (kept == "ages") {
    block.numbers = keep("numbers", shape.areas * 2 * shape.ages, years * block.replicates);
  }

  const std::size_t years_per_item = scenario.policy ? years : 1;
  const halibut::ParallelFor threads = halibut::interruptible_threads(
      field<int>(request, "threads"),
      [&](std::size_t items) { progress(static_cast<double>(items * years_per_item)); });
  const halibut::Job job{scenario.model, scenario.settings, scenario.layout, block};
  results["capped"] =
      scenario.policy
          ? halibut::run(job, *scenario.policy, threads)
          : halibut::run(job, halibut::read_external_policy(policy_spec, scenario.model), threads);
  return results;
}

// The measures of a stored result, by replicate, over the years of `window`.
// [[Rcpp::export(rng = false)]]
NumericVector core_summarise(const List& result, int areas, int fleets, int years,
                             const std::vector<int>& window) {
  const std::size_t first_indicator = halibut::RecordLayout(areas, fleets, {}).of_indicators();
  const halibut::RecordLayout layout(areas, fleets, read_labels(result["fields"], first_indicator));
  NumericVector series = result["series"];
  halibut::Block block;
  block.replicates = series.size() / (layout.size() * years);
  block.series = series.begin();
  block.window = read_window(window);
  NumericVector measures = allocate(block.replicates, halibut::Summary(layout, 1).labels().size());
  block.measures = measures.begin();
  halibut::summarise(layout, field<double>(result, "unfished"), years, block);
  return measures;
}
