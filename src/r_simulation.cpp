#include <Rcpp/Lightest>

#include <algorithm>
#include <array>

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

constexpr std::array<const char*, 3> kRoleNames{"stock", "management", "measure"};

// Areas and fleets count from 1 in R, so kAll wraps round to 0.
List write_labels(const std::vector<Label>& labels) {
  std::vector<std::string> names;
  std::vector<int> areas;
  std::vector<int> fleets;
  std::vector<std::string> roles;
  for (const Label& label : labels) {
    names.push_back(label.name);
    areas.push_back(static_cast<int>(label.area + 1));
    fleets.push_back(static_cast<int>(label.fleet + 1));
    roles.emplace_back(kRoleNames.at(static_cast<std::size_t>(label.role)));
  }
  return List::create(Named("name") = names, Named("area") = areas, Named("fleet") = fleets,
                      Named("role") = roles);
}

halibut::Channels read_channels(const List& result) {
  const List columns = result["fields"];
  const auto names = field<std::vector<std::string>>(columns, "name");
  const auto areas = field<std::vector<std::size_t>>(columns, "area");
  const auto fleets = field<std::vector<std::size_t>>(columns, "fleet");
  const auto roles = field<std::vector<std::string>>(columns, "role");
  halibut::Channels channels(Rf_xlength(result["areas"]), Rf_xlength(result["fleets"]));
  for (std::size_t i = 0; i < names.size(); ++i) {
    const auto role =
        std::find(kRoleNames.begin(), kRoleNames.end(), roles.at(i)) - kRoleNames.begin();
    channels.add({names[i], areas.at(i) - 1, fleets.at(i) - 1, static_cast<Label::Role>(role)});
  }
  return channels;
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

bool spawns_later(const halibut::Ensemble& ensemble) {
  return std::any_of(ensemble.stocks.begin(), ensemble.stocks.end(),
                     [](const halibut::Stock& stock) { return stock.model.spawning_time > 0; });
}

// An ensemble and a policy, read and ready.
struct Scenario {
  Scenario(const List& ensemble_spec, const List& policy_spec, double max_f)
      : ensemble(halibut::read_ensemble(ensemble_spec)),
        channels(ensemble.leading().shape.areas, ensemble.leading().shape.fleets),
        stock_channels(channels, spawns_later(ensemble)),
        policy(halibut::read_policy(policy_spec, {ensemble, max_f, channels})),
        summary(channels) {}

  halibut::Ensemble ensemble;
  halibut::Channels channels;
  halibut::StockChannels stock_channels;
  std::unique_ptr<halibut::Policy> policy;
  halibut::Summary summary;
};

}  // namespace

// What a run of this ensemble and policy records, without running it.
// [[Rcpp::export(rng = false)]]
List core_describe_run(const List& ensemble_spec, const List& policy_spec) {
  const Scenario scenario(ensemble_spec, policy_spec, 1);
  return List::create(Named("fields") = write_labels(scenario.channels.labels()),
                      Named("measure_labels") = write_labels(scenario.summary.labels()),
                      Named("unfished") = scenario.ensemble.leading().unfished.spawning_biomass);
}

// `progress` is told how many more replicate-years are done.
// [[Rcpp::export(rng = false)]]
List core_simulate(const List& ensemble_spec, const List& policy_spec, const List& request,
                   const Rcpp::Function& progress) {
  const auto max_f = field<double>(request, "max_f");
  const Scenario scenario(ensemble_spec, policy_spec, max_f);
  const halibut::Shape& shape = scenario.ensemble.leading().shape;
  const std::size_t years = scenario.ensemble.leading().calendar.years();

  halibut::Block block;
  block.first_replicate = halibut::position_field(request, "first_replicate");
  block.replicates = field<std::size_t>(request, "replicates");
  block.window = read_window(request["window"]);
  std::vector<int> members;
  if (halibut::has_field(request, "members")) {
    members = field<std::vector<int>>(request, "members");
    block.members = members.data();
  }
  List results;
  const auto keep = [&](const char* name, std::size_t rows, std::size_t columns) {
    NumericVector values = allocate(rows, columns);
    results[name] = values;
    return values.begin();
  };
  const auto kept = field<std::string>(request, "keep");
  if (kept == "summary") {
    block.measures = keep("measures", block.replicates, scenario.summary.labels().size());
  } else {
    block.series = keep("series", scenario.channels.size(), years * block.replicates);
  }
  if (kept == "ages") {
    block.numbers =
        keep("numbers", shape.areas * shape.sexes * shape.ages, years * block.replicates);
  }

  // An item is a replicate, or else one of its passes through a year.
  const halibut::Policy& policy = *scenario.policy;
  const double years_per_item =
      policy.after_observing ? 0.5 : (policy.consults() ? 1 : static_cast<double>(years));
  const halibut::ParallelFor threads = halibut::interruptible_threads(
      field<int>(request, "threads"),
      [&](std::size_t items) { progress(static_cast<double>(items) * years_per_item); });
  results["capped"] =
      halibut::run({scenario.ensemble, policy, scenario.channels, scenario.stock_channels,
                    kept == "summary" ? &scenario.summary : nullptr,
                    static_cast<std::int64_t>(field<double>(request, "seed")), max_f, block},
                   threads);
  return results;
}

// The measures of a stored result, by replicate, over the years of `window`, and their labels.
// [[Rcpp::export(rng = false)]]
List core_summarise(const List& result, int years, const std::vector<int>& window) {
  const halibut::Channels channels = read_channels(result);
  const halibut::Summary summary(channels);
  NumericVector series = result["series"];
  halibut::Block block;
  block.replicates = series.size() / (channels.size() * years);
  block.series = series.begin();
  block.window = read_window(window);
  NumericVector measures = allocate(block.replicates, summary.labels().size());
  block.measures = measures.begin();
  halibut::summarise(summary, channels.size(), years, block);
  return List::create(Named("measures") = measures,
                      Named("measure_labels") = write_labels(summary.labels()));
}
