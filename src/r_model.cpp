#include "r_model.h"

#include <stdexcept>
#include <string>
#include <utility>

#include "biology/retention.h"
#include "equilibrium/cohort.h"
#include "equilibrium/unfished.h"

using Rcpp::List;
using Rcpp::NumericVector;

namespace halibut {
namespace {

Knots read_knots(const List& spec) {
  return {field<Numbers>(spec, "x"), field<Numbers>(spec, "y")};
}

// `block` counts areas within periods.
AreaSchedule read_area(const List& spec, std::size_t block, const Shape& shape) {
  const List biology = spec["biology"];
  const List fleets = spec["gear"];
  AreaSchedule area;
  area.natural_mortality = read_rows(biology, "natural_mortality", block, 1, shape);
  area.maturity = read_rows(biology, "maturity", block, 1, shape);
  area.weight = read_rows(biology, "weight", block, 1, shape);
  area.length = read_rows(biology, "length", block, 1, shape);
  area.has_fecundity = has_field(biology, "fecundity");
  if (area.has_fecundity) area.fecundity = read_rows(biology, "fecundity", block, 1, shape);
  area.selectivity = read_rows(fleets, "selectivity", block, shape.fleets, shape);
  area.fleet_weight = read_rows(fleets, "weight", block, shape.fleets, shape);
  area.retention = read_rows(fleets, "retention", block, shape.fleets, shape);
  area.retention_by_weight = read_rows(fleets, "retention_by_weight", block, shape.fleets, shape);
  area.discard_mortality = read_rows(fleets, "discard_mortality", block, shape.fleets, shape);
  area.size_limit = read_rows(fleets, "size_limit", block, shape.fleets, shape);
  area.spread = read_rows(fleets, "length_cv", block, shape.fleets, shape);
  std::transform(area.spread[0], area.spread[shape.fleets], area.spread[0],
                 [](double cv) { return cv > 0 ? length_spread(cv) : 0; });

  const List curves = spec["curves"];  // by sex, fleet and area
  area.gears.resize(shape.fleets);
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    Gear& gear = area.gears[fleet];
    gear.has_size_limit = *std::max_element(area.size_limit[fleet], area.size_limit[fleet + 1]) > 0;
    for (std::size_t sex = 0; sex < shape.sexes; ++sex) {
      const std::size_t index = sex + shape.sexes * (fleet + shape.fleets * (block % shape.areas));
      SEXP curve = curves.at(index);
      if (curve != R_NilValue) gear.selectivity_at_length[sex] = read_knots(curve);
    }
  }
  return area;
}

// Whether every area has the first one's biology and gear, in every period.
bool areas_are_alike(const List& spec, const Shape& shape) {
  const auto repeats = [&](const Rcpp::NumericVector& values, std::size_t block) {
    const std::size_t period = shape.areas * block;
    for (std::size_t end = period; end <= static_cast<std::size_t>(values.size()); end += period) {
      const double* first = values.begin() + (end - period);
      if (!std::equal(first + block, first + period, first)) return false;
    }
    return true;
  };
  const std::size_t cells = shape.sexes * shape.ages;
  for (SEXP values : field<List>(spec, "biology")) {
    if (!repeats(values, cells)) return false;
  }
  for (SEXP values : field<List>(spec, "gear")) {
    if (!repeats(values, cells * shape.fleets)) return false;
  }
  const List curves = spec["curves"];
  const auto in_area = static_cast<R_xlen_t>(shape.sexes * shape.fleets);
  for (R_xlen_t index = in_area; index < curves.size(); ++index) {
    if (R_compute_identical(curves[index], curves[index - in_area], 0) == FALSE) return false;
  }
  return true;
}

Movement read_movement(const List& spec, std::size_t period, const Shape& shape) {
  const auto from = field<std::vector<std::size_t>>(spec, "from");
  const auto to = field<std::vector<std::size_t>>(spec, "to");
  Movement movement{{}, read_rows(spec, "rate", period, from.size(), shape), {}, {}};
  for (std::size_t route = 0; route < from.size(); ++route) {
    movement.routes.push_back({from[route] - 1, to[route] - 1});
  }
  movement.follow_rates(shape);
  return movement;
}

Recruitment read_recruitment(const List& spec, const Shape& shape) {
  const List regimes = spec["regimes"];
  const double females = shape.sexes == 1 ? 1 : field<double>(spec, "female_share");
  const auto ssb0 = field<double>(spec, "ssb0");
  return {{read_curve_kind(spec, "kind"), field<double>(spec, "r0"),
           field<double>(spec, "steepness"), ssb0},
          ssb0 > 0,
          field<std::size_t>(spec, "lag"),
          {females, 1 - females},
          read_variation(spec),
          {field<Numbers>(regimes, "multipliers"), field<std::size_t>(regimes, "shortest"),
           field<std::size_t>(regimes, "longest"), field<bool>(regimes, "random_start")},
          read_variation(spec["share_variation"]),
          field<AreaStreams>(spec, "area_streams")};
}

Growth read_growth(const List& spec, const Shape& shape) {
  Growth growth;
  const auto relation = field<Numbers>(spec, "length_weight");
  growth.length_weight = {relation.at(0), relation.at(1)};
  using Kind = Growth::Kind;
  growth.kind = kind_field<Kind>(
      spec, "kind",
      {{"fixed", Kind::kFixed}, {"scaled", Kind::kScaled}, {"density", Kind::kDensityDependent}});
  if (growth.kind == Kind::kScaled) {
    growth.multiplier = read_knots(spec);
    growth.variation = read_variation(spec);
  } else if (growth.kind == Kind::kDensityDependent) {
    growth.density = {field<double>(spec, "few_adults"), field<double>(spec, "many_adults"),
                      read_rows(spec, "adult", 0, 1, shape),
                      read_rows(spec, "gain_at_few", 0, 1 + shape.fleets, shape),
                      read_rows(spec, "gain_change", 0, 1 + shape.fleets, shape)};
  }
  return growth;
}

}  // namespace

Rows read_rows(const List& list, const char* name, std::size_t block, std::size_t count,
               const Shape& shape) {
  const NumericVector values = list[name];
  const std::size_t size = count * shape.sexes * shape.ages;
  if (static_cast<std::size_t>(values.size()) < (block + 1) * size) {
    throw std::invalid_argument(std::string("The model's ") + name + " is too short.");
  }
  return {values.begin() + block * size, count, shape};
}

NumericVector write_rows(const Rows& rows, std::size_t count, const Shape& shape) {
  NumericVector values(static_cast<R_xlen_t>(count * shape.sexes * shape.ages));
  rows.copy_unpadded(count, shape, values.begin());
  return values;
}

RelativeRates read_relative_rates(const List& spec) {
  return {field<Numbers>(spec, "scaled"), field<Numbers>(spec, "fixed"),
          field<Numbers>(spec, "forecast")};
}

StockRecruitCurve::Kind read_curve_kind(const List& spec, const char* name) {
  using Kind = StockRecruitCurve::Kind;
  return kind_field<Kind>(spec, name,
                          {{"constant", Kind::kConstant},
                           {"beverton_holt", Kind::kBevertonHolt},
                           {"ricker", Kind::kRicker},
                           {"hockey_stick", Kind::kHockeyStick}});
}

Ensemble read_drawn_models(const List& spec) {
  const auto count = [&](const char* name) {
    return static_cast<std::size_t>(Rf_xlength(spec[name]));
  };
  Model model;
  model.shape = {count("areas"), count("ages"), count("fleets"), count("sexes")};
  const Shape& shape = model.shape;
  model.timing = kind_field<Timing>(
      spec, "timing",
      {{"continuous", Timing::kContinuous}, {"start", Timing::kStart}, {"mid", Timing::kMid}});
  model.plus_group = field<bool>(spec, "plus_group");
  model.spawning_time = field<double>(spec, "spawning_time");
  model.largest_rate = field<double>(spec, "largest_rate");
  model.kernels = &choose_kernels(field<std::string>(spec, "kernel"));
  model.recruitment = read_recruitment(spec["recruitment"], shape);
  model.growth = read_growth(spec["growth"], shape);
  const auto shares = field<Numbers>(spec["recruitment"], "share");  // by area and period
  const bool are_alike = areas_are_alike(spec, shape);
  const auto centres = field<Numbers>(spec["recruitment"], "share_centres");
  for (std::size_t index = 0; index < count("period_starts"); ++index) {
    Period& period = model.periods.emplace_back();
    period.movement = read_movement(spec["movement"], index, shape);
    for (std::size_t block = index * shape.areas; block < (index + 1) * shape.areas; ++block) {
      if (!are_alike || block == index * shape.areas) {
        period.schedule.distinct.push_back(read_area(spec, block, shape));
      }
      period.recruit_share.push_back(shares.at(block));
      if (!centres.empty()) period.share_centres.push_back(centres.at(block));
    }
  }
  model.unfished_period = position_field(spec, "unfished_period");
  model.benchmark_period = position_field(spec, "benchmark_period");
  if (has_field(spec, "relative_f")) model.relative_rates = read_relative_rates(spec["relative_f"]);
  const auto numbers = [&](const char* name) {
    return has_field(spec, name) ? std::optional(read_rows(spec, name, 0, shape.areas, shape))
                                 : std::nullopt;
  };
  complete_model(model, numbers("initial"), numbers("initial_unfished"));
  Ensemble ensemble;
  ensemble.stocks.push_back({std::move(model), std::nullopt});
  if (has_field(spec, "draw")) ensemble.draws = read_draws(spec["draw"]);
  for (Draw& draw : ensemble.draws) draw.stock = 0;
  return ensemble;
}

Model read_model_spec(const List& spec) {
  Ensemble ensemble = read_drawn_models(spec);
  if (ensemble.draws.empty()) return std::move(ensemble.stocks.front().model);
  return Members(ensemble).model(0);
}

}  // namespace halibut

// [[Rcpp::export(rng = false)]]
std::vector<std::string> core_kernels() {
  std::vector<std::string> names;
  for (const halibut::Kernels* kernels : halibut::supported_kernels()) {
    names.emplace_back(kernels->name);
  }
  return names;
}

// [[Rcpp::export(rng = false)]]
List core_unfished(const List& spec) {
  const halibut::Unfished unfished = halibut::read_model_spec(spec).unfished;
  return List::create(Rcpp::Named("recruits") = unfished.recruits,
                      Rcpp::Named("spawning_biomass") = unfished.spawning_biomass,
                      Rcpp::Named("start_spawning_biomass") = unfished.start_spawning_biomass);
}

// [[Rcpp::export(rng = false)]]
List core_equilibrium(const List& spec, const NumericVector& rates, bool per_recruit) {
  const halibut::Model model = halibut::read_model_spec(spec);
  const halibut::RestingStock stock = halibut::resting_stock(model, rates.begin(), per_recruit);
  const auto write = [&](const halibut::Rows& rows) {
    return halibut::write_rows(rows, model.shape.areas, model.shape);
  };
  return List::create(Rcpp::Named("numbers") = write(stock.numbers),
                      Rcpp::Named("left_to_spawn") = write(stock.left_to_spawn));
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_expected_recruits(const List& spec, std::vector<double> spawning_biomass) {
  const halibut::Model model = halibut::read_model_spec(spec);
  for (double& value : spawning_biomass) value = model.recruitment.curve.recruits(value);
  return spawning_biomass;
}

// The schedules of one period as the engine derived them: a list of columns for each area.
// [[Rcpp::export(rng = false)]]
List core_schedules(const List& spec, int period) {
  const halibut::Model model = halibut::read_model_spec(spec);
  const halibut::Shape& shape = model.shape;
  const auto stock = [&](const halibut::Rows& rows) { return write_rows(rows, 1, shape); };
  const auto fleet = [&](const halibut::Rows& rows) {
    return write_rows(rows, shape.fleets, shape);
  };
  List areas;
  for (std::size_t index = 0; index < model.shape.areas; ++index) {
    const halibut::AreaSchedule& area = model.periods.at(period - 1).schedule[index];
    using Rcpp::Named;
    areas.push_back(List::create(
        Named("biology") = List::create(
            Named("length") = stock(area.length), Named("weight") = stock(area.weight),
            Named("maturity") = stock(area.maturity),
            Named("natural_mortality") = stock(area.natural_mortality),
            Named("fecundity") = stock(area.has_fecundity ? area.fecundity : area.spawning_weight)),
        Named("fleets") = List::create(
            Named("selectivity") = fleet(area.selectivity),
            Named("weight") = fleet(area.fleet_weight), Named("retention") = fleet(area.retention),
            Named("retention_by_weight") = fleet(area.retention_by_weight),
            Named("discard_mortality") = fleet(area.discard_mortality))));
  }
  return areas;
}

// A fleet, counted from 1, that can kill fish of the first age in some year; 0 if none can.
// [[Rcpp::export(rng = false)]]
int core_fleet_taking_first_age(const List& spec) {
  const halibut::Model model = halibut::read_model_spec(spec);
  const halibut::Shape& shape = model.shape;
  for (const halibut::Period& period : model.periods) {
    for (const halibut::AreaSchedule& area : period.schedule.distinct) {
      for (std::size_t half = 0; half < shape.sexes * shape.fleets; ++half) {
        if (area.vulnerability[0][half * shape.sex_width()] > 0) {
          return static_cast<int>(half / shape.sexes + 1);
        }
      }
    }
  }
  return 0;
}
