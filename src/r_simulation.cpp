#include <Rcpp/Lightest>

#include <algorithm>
#include <optional>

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

// In the order of Label::Role.
constexpr std::initializer_list<std::pair<const char*, Label::Role>> kRoles{
    {"stock", Label::Role::kStock},
    {"management", Label::Role::kManagement},
    {"measure", Label::Role::kMeasure}};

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
    roles.emplace_back(kRoles.begin()[static_cast<std::size_t>(label.role)].first);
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
    const Label::Role role = halibut::kind_named(roles.at(i), kRoles);
    channels.add({names[i], areas.at(i) - 1, fleets.at(i) - 1, role});
  }
  return channels;
}

halibut::Window read_window(const std::vector<int>& range) {
  return {static_cast<std::size_t>(range.at(0) - 1), static_cast<std::size_t>(range.at(1))};
}

// Left unfilled, so that the threads share the cost of touching new memory. R's failure to
// allocate must unwind the C++ frames, not jump over them.
template <int kType = REALSXP>
Rcpp::Vector<kType> allocate(std::size_t rows, std::size_t columns) {
  Rcpp::Vector<kType> values = Rcpp::unwindProtect(
      [&] { return Rf_allocMatrix(kType, static_cast<int>(rows), static_cast<int>(columns)); });
  halibut::prefer_large_pages(values.begin(), rows * columns * sizeof(*values.begin()));
  return values;
}

halibut::SummarySettings read_settings(const List& request, const halibut::Window& window) {
  return {window.years(), field<std::vector<double>>(request, "thresholds"),
          field<double>(request, "spr_limit")};
}

// Gives the block its memory for the summaries.
List allocate_summaries(const halibut::Summary& summary, halibut::Block& block) {
  NumericVector measures = allocate(block.replicates, summary.labels().size());
  Rcpp::RawVector below = allocate<RAWSXP>(summary.bytes_below(), block.replicates);
  block.measures = measures.begin();
  block.below = below.begin();
  return List::create(Named("measures") = measures, Named("below") = below);
}

bool spawns_later(const halibut::Ensemble& ensemble) {
  return std::any_of(ensemble.stocks.begin(), ensemble.stocks.end(),
                     [](const halibut::Stock& stock) { return stock.model.spawning_time > 0; });
}

// A pointer that was sent to a worker arrives empty, and is filled again.
halibut::Endings* endings_at(SEXP pointer) {
  Rcpp::XPtr<halibut::Endings> endings(pointer);
  if (endings.get() == nullptr) {
    R_SetExternalPtrAddr(pointer, new halibut::Endings());
    endings.setDeleteFinalizer();
  }
  return endings.get();
}

// An ensemble and a policy, read and ready.
struct Scenario {
  Scenario(const List& ensemble_spec, const List& policy_spec, double max_f)
      : ensemble(halibut::read_ensemble(ensemble_spec)),
        channels(ensemble.leading().shape.areas, ensemble.leading().shape.fleets),
        stock_channels(channels, spawns_later(ensemble)),
        policy(halibut::read_policy(policy_spec, {ensemble, max_f, channels})) {}

  halibut::Ensemble ensemble;
  halibut::Channels channels;
  halibut::StockChannels stock_channels;
  std::unique_ptr<halibut::Policy> policy;
};

}  // namespace

// What a run of this ensemble and policy records, without running it.
// [[Rcpp::export(rng = false)]]
List core_describe_run(const List& ensemble_spec, const List& policy_spec) {
  const Scenario scenario(ensemble_spec, policy_spec, 1);
  const halibut::Summary summary(scenario.channels, {});
  return List::create(Named("fields") = write_labels(scenario.channels.labels()),
                      Named("measure_labels") = write_labels(summary.labels()),
                      Named("unfished") = scenario.ensemble.leading().unfished.spawning_biomass);
}

// Empty Endings, for the runs of one ensemble to share.
// [[Rcpp::export(rng = false)]]
SEXP core_new_endings() { return Rcpp::XPtr<halibut::Endings>(new halibut::Endings()); }

// `progress` is told how many more replicate-years are done.
// [[Rcpp::export(rng = false)]]
List core_simulate(const List& ensemble_spec, const List& policy_spec, const List& request,
                   const Rcpp::Function& progress) {
  const auto max_f = field<double>(request, "max_f");
  Scenario scenario(ensemble_spec, policy_spec, max_f);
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
  if (halibut::has_field(ensemble_spec, "endings") && !scenario.policy->has_large_managers) {
    scenario.ensemble.endings = endings_at(ensemble_spec["endings"]);
    live_pasts(scenario.ensemble, members,
               halibut::interruptible_threads(field<int>(request, "threads")));
  }
  List results;
  const auto keep = [&](const char* name, std::size_t rows, std::size_t columns) {
    NumericVector values = allocate(rows, columns);
    results[name] = values;
    return values.begin();
  };
  enum class Kept { kSummary, kSeries, kAges };
  const auto kept = halibut::kind_field<Kept>(
      request, "keep",
      {{"summary", Kept::kSummary}, {"series", Kept::kSeries}, {"ages", Kept::kAges}});
  std::optional<halibut::Summary> summary;
  if (kept == Kept::kSummary) {
    summary.emplace(scenario.channels, read_settings(request, block.window));
    results = allocate_summaries(*summary, block);
  } else {
    block.series = keep("series", scenario.channels.size(), years * block.replicates);
  }
  if (kept == Kept::kAges) {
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
  results["capped"] = halibut::run(
      {scenario.ensemble, policy, scenario.channels, scenario.stock_channels,
       summary ? &*summary : nullptr, static_cast<std::int64_t>(field<double>(request, "seed")),
       max_f, field<std::size_t>(request, "rule_block_size"), block},
      threads);
  return results;
}

// The summaries of a stored result of `years` years, and their labels. `request` holds the
// `window`, `thresholds` and `spr_limit`.
// [[Rcpp::export(rng = false)]]
List core_summarise(const List& result, int years, const List& request) {
  const halibut::Channels channels = read_channels(result);
  NumericVector series = result["series"];
  halibut::Block block;
  block.replicates = series.size() / (channels.size() * years);
  block.series = series.begin();
  block.window = read_window(request["window"]);
  const halibut::Summary summary(channels, read_settings(request, block.window));
  List results = allocate_summaries(summary, block);
  halibut::summarise(summary, channels.size(), years, block);
  results["measure_labels"] = write_labels(summary.labels());
  return results;
}

// Each replicate's value of one `statistic` of one `track`, from 1, of the summaries' years below.
// [[Rcpp::export(rng = false)]]
NumericVector core_years_below(const Rcpp::RawMatrix& below, int track, int years,
                               const std::string& statistic) {
  enum class Statistic { kCount, kToRebuild, kInWorstYear };
  const auto wanted =
      halibut::kind_named<Statistic>(statistic, {{"count", Statistic::kCount},
                                                 {"to_rebuild", Statistic::kToRebuild},
                                                 {"in_worst_year", Statistic::kInWorstYear}});
  const std::size_t bytes = halibut::track_bytes(years);
  const std::size_t stride = below.nrow();
  if (track < 1 || years < 1 || track * bytes > stride) {
    throw std::invalid_argument("This run is damaged: its summary lacks some years.");
  }
  const halibut::Tracks tracks{below.begin() + (track - 1) * bytes, stride,
                               static_cast<std::size_t>(years),
                               static_cast<std::size_t>(below.ncol())};
  const std::size_t worst = wanted == Statistic::kInWorstYear ? tracks.worst_year() : 0;
  NumericVector values(below.ncol());
  double* value = values.begin();
  for (std::size_t replicate = 0; replicate < tracks.replicates; ++replicate) {
    if (wanted == Statistic::kInWorstYear) {
      *value++ = static_cast<double>(tracks.is_below(replicate, worst));
    } else {
      *value++ =
          static_cast<double>(wanted == Statistic::kCount ? tracks.years_below(replicate)
                                                          : tracks.years_to_rebuild(replicate));
    }
  }
  return values;
}
