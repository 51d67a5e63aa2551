// Per-recruit analysis and the arithmetic of catch limits.
#include <algorithm>
#include <cmath>
#include <string>

#include "equilibrium/surface.h"
#include "management/biomass_example.h"
#include "management/catch_limit.h"
#include "r_model.h"
#include "r_threads.h"

using halibut::field;
using halibut::Numbers;
using Rcpp::List;
using Rcpp::NumericVector;

namespace {

halibut::Allocation read_allocation(const List& spec) {
  halibut::Allocation allocation;
  allocation.period = halibut::position_field(spec, "period");
  allocation.lead = halibut::position_field(spec, "lead");
  allocation.main = halibut::position_field(spec, "main");
  for (const int fleet : field<std::vector<int>>(spec, "fleets")) {
    allocation.fleets.push_back(static_cast<std::size_t>(fleet) - 1);
  }
  allocation.shares = field<Numbers>(spec, "shares");
  allocation.relative = {field<Numbers>(spec, "scaled"), field<Numbers>(spec, "fixed"), {}};
  allocation.recruitment_loss = field<double>(spec, "recruitment_loss");
  allocation.counts_dead_catch =
      halibut::kind_field<bool>(spec, "maximise", {{"landed", false}, {"dead", true}});
  return allocation;
}

// A column that is absent, or NA, leaves the model as it is.
std::vector<halibut::Variant> read_variants(const List& table) {
  using halibut::Variant;
  const auto multipliers = field<Numbers>(table, "weight_multiplier");
  std::vector<Variant> variants(multipliers.size());
  for (std::size_t row = 0; row < variants.size(); ++row) {
    variants[row].weight_multiplier = multipliers[row];
  }
  const auto read = [&](const char* name, std::optional<double> Variant::*member) {
    if (!table.containsElementNamed(name)) return;
    const auto values = field<Numbers>(table, name);
    for (std::size_t row = 0; row < variants.size(); ++row) {
      if (!std::isnan(values.at(row))) variants[row].*member = values[row];
    }
  };
  read("size_limit", &Variant::size_limit);
  read("entry_age", &Variant::entry_age);
  read("release_mortality", &Variant::release_mortality);
  read("length_cv", &Variant::length_cv);
  return variants;
}

halibut::Target::Kind target_kind(const std::string& name) {
  using Kind = halibut::Target::Kind;
  return halibut::kind_named<Kind>(name, {{"harvest_rate", Kind::kHarvestRate},
                                          {"f", Kind::kF},
                                          {"relative_sbr", Kind::kRelativeSbr},
                                          {"yield_slope", Kind::kYieldSlope},
                                          {"most_yield", Kind::kMostYield},
                                          {"most_total_yield", Kind::kMostTotalYield}});
}

// One kind may serve all the values.
std::vector<halibut::Target> read_targets(const List& table) {
  std::vector<halibut::Target::Kind> kinds;
  for (const std::string& name : field<std::vector<std::string>>(table, "kind")) {
    kinds.push_back(target_kind(name));
  }
  const auto values = field<Numbers>(table, "value");
  std::vector<halibut::Target> targets(values.size());
  for (std::size_t row = 0; row < targets.size(); ++row) {
    targets[row] = {kinds.at(kinds.size() == 1 ? 0 : row), values[row]};
  }
  return targets;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
List core_per_recruit(const List& spec, const List& allocation_spec, const List& variant_table,
                      const List& target_table, const std::string& detail, int threads,
                      const Rcpp::Function& progress) {
  enum class Detail { kNothing, kFleets, kCells, kRicker };
  const auto wanted = halibut::kind_named<Detail>(detail, {{"none", Detail::kNothing},
                                                           {"fleets", Detail::kFleets},
                                                           {"cells", Detail::kCells},
                                                           {"ricker", Detail::kRicker}});
  halibut::Ensemble ensemble = halibut::read_drawn_models(spec);
  const halibut::Model& model = ensemble.leading();
  const halibut::Allocation allocation = read_allocation(allocation_spec);
  const std::vector<halibut::Variant> variants = read_variants(variant_table);
  const std::vector<halibut::Target> targets = read_targets(target_table);
  const std::size_t each = variants.size() * targets.size();
  const std::size_t points = each * std::max<std::size_t>(1, ensemble.draws.size());
  // A member is built only for the periods that its calendar meets.
  ensemble.stocks.front().model.calendar.period_of_year = {allocation.period};

  std::vector<int> reach(points);
  List result;
  const auto column = [&](const char* name, std::size_t per_point) {
    NumericVector values(static_cast<R_xlen_t>(points * per_point), NA_REAL);
    result.push_back(values, name);
    return values.begin();
  };
  halibut::Surface surface;
  surface.reach = reach.data();
  for (std::size_t measure = 0; measure < halibut::kMeasures.size(); ++measure) {
    surface.measures[measure] = column(halibut::kMeasures[measure].first, 1);
  }
  if (wanted == Detail::kFleets) {
    surface.fleet_rate = column("fleet_f", allocation.fleets.size());
    surface.fleet_catch = column("fleet_catch", allocation.fleets.size());
    surface.fleet_yield = column("fleet_yield", allocation.fleets.size());
  } else if (wanted == Detail::kCells) {
    surface.cell_numbers = column("cell_numbers", model.shape.sexes * model.shape.ages);
    surface.cell_catch = column("cell_catch", model.shape.sexes * model.shape.ages);
    surface.cell_yield = column("cell_yield", model.shape.sexes * model.shape.ages);
  } else if (wanted == Detail::kRicker) {
    surface.ricker_yield = column("ricker_yield", 1);
  }
  const auto report = [&](std::size_t done) { progress(static_cast<double>(done)); };
  halibut::interruptible_threads(threads, report)(points, [&](std::size_t begin, std::size_t end) {
    halibut::Members members(ensemble);
    for (std::size_t member = begin / each; member * each < end; ++member) {
      halibut::fill_surface(members.model(member), allocation, variants, targets,
                            std::max(begin, member * each), std::min(end, (member + 1) * each),
                            surface);
    }
  });
  const Rcpp::CharacterVector names(halibut::kReachNames.begin(), halibut::kReachNames.end());
  Rcpp::CharacterVector status(static_cast<R_xlen_t>(points));
  std::transform(reach.begin(), reach.end(), status.begin(), [&](int code) { return names[code]; });
  result.push_back(status, "status");
  return result;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_directed_limit(std::vector<double> tcey,
                                        const std::vector<double>& deductions) {
  for (std::size_t i = 0; i < tcey.size(); ++i) {
    tcey[i] = halibut::directed_limit(tcey[i], deductions.at(i));
  }
  return tcey;
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_slow_up_fast_down(std::vector<double> target,
                                           const std::vector<double>& previous,
                                           const std::vector<double>& up,
                                           const std::vector<double>& down) {
  for (std::size_t i = 0; i < target.size(); ++i) {
    target[i] = halibut::slow_up_fast_down(target[i], previous.at(i), up.at(i), down.at(i));
  }
  return target;
}

// [[Rcpp::export(rng = false)]]
List core_biomass_example(const List& rates, int years) {
  const auto rate = [&](const char* name) { return field<double>(rates, name); };
  const halibut::BiomassExample example{rate("recruitment"),
                                        rate("growth"),
                                        rate("growth_change"),
                                        rate("natural_mortality"),
                                        rate("initial_rate"),
                                        rate("harvest_rate"),
                                        rate("up"),
                                        rate("down")};
  NumericVector biomass(years);
  NumericVector catches(years);
  example.project(years, biomass.begin(), catches.begin());
  return List::create(Rcpp::Named("biomass") = biomass, Rcpp::Named("catch") = catches);
}
