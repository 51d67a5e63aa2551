#include "r_model.h"

#include <stdexcept>
#include <string>
#include <utility>

#include "equilibrium/steady_state.h"

using Rcpp::List;
using Rcpp::NumericVector;

namespace halibut {
namespace {

using Numbers = std::vector<double>;

// The `block`-th run of `count` rows in one of the list's arrays.
Rows read_block(const List& list, const char* name, std::size_t block, std::size_t count,
                const Shape& shape) {
  const NumericVector values = list[name];
  const std::size_t size = count * 2 * shape.ages;
  if (static_cast<std::size_t>(values.size()) < (block + 1) * size) {
    throw std::invalid_argument(std::string("The model's ") + name + " is too short.");
  }
  return read_rows(values.begin() + block * size, count, shape);
}

Knots read_knots(const List& spec) {
  return {field<Numbers>(spec, "x"), field<Numbers>(spec, "y")};
}

// `block` counts areas within periods.
AreaSchedule read_area(const List& spec, std::size_t block, const Shape& shape) {
  const List biology = spec["biology"];
  const List fleets = spec["gear"];
  AreaSchedule area;
  area.natural_mortality = read_block(biology, "natural_mortality", block, 1, shape);
  area.maturity = read_block(biology, "maturity", block, 1, shape);
  area.weight = read_block(biology, "weight", block, 1, shape);
  area.length = read_block(biology, "length", block, 1, shape);
  area.selectivity = read_block(fleets, "selectivity", block, shape.fleets, shape);
  area.fleet_weight = read_block(fleets, "weight", block, shape.fleets, shape);
  area.retention = read_block(fleets, "retention", block, shape.fleets, shape);
  area.retention_by_weight = read_block(fleets, "retention_by_weight", block, shape.fleets, shape);
  area.discard_mortality = read_block(fleets, "discard_mortality", block, shape.fleets, shape);
  area.size_limit = read_block(fleets, "size_limit", block, shape.fleets, shape);
  area.length_cv = read_block(fleets, "length_cv", block, shape.fleets, shape);

  const List curves = spec["curves"];  // by sex, fleet and area
  area.gears.resize(shape.fleets);
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    Gear& gear = area.gears[fleet];
    gear.has_size_limit = *std::max_element(area.size_limit[fleet], area.size_limit[fleet + 1]) > 0;
    for (std::size_t sex = 0; sex < 2; ++sex) {
      const std::size_t index = sex + 2 * (fleet + shape.fleets * (block % shape.areas));
      SEXP curve = curves.at(index);
      if (curve != R_NilValue) gear.selectivity_at_length[sex] = read_knots(curve);
    }
  }
  return area;
}

Movement read_movement(const List& spec, std::size_t period, const Shape& shape) {
  const auto from = field<std::vector<int>>(spec, "from");
  const auto to = field<std::vector<int>>(spec, "to");
  Movement movement{
      {}, read_block(spec, "rate", period, from.size(), shape), Rows(shape.areas, shape, 1)};
  for (std::size_t route = 0; route < from.size(); ++route) {
    movement.routes.push_back(
        {static_cast<std::size_t>(from[route] - 1), static_cast<std::size_t>(to[route] - 1)});
    double* staying = movement.staying[from[route] - 1];
    for (std::size_t cell = 0; cell < shape.width(); ++cell) {
      staying[cell] = std::max(0.0, staying[cell] - movement.rates[route][cell]);
    }
  }
  return movement;
}

Recruitment read_recruitment(const List& spec) {
  const List regimes = spec["regimes"];
  return {
      field<bool>(spec, "follows_spawners"),
      {field<double>(spec, "r0"), field<double>(spec, "steepness"), field<double>(spec, "ssb0")},
      field<Numbers>(spec, "known"),
      field<Numbers>(spec, "share"),
      read_variation(spec),
      {field<Numbers>(regimes, "multipliers"), field<std::size_t>(regimes, "shortest"),
       field<std::size_t>(regimes, "longest"), field<bool>(regimes, "random_start")}};
}

Growth read_growth(const List& spec, const Shape& shape) {
  Growth growth;
  const auto relation = field<Numbers>(spec, "length_weight");
  growth.length_weight = {relation.at(0), relation.at(1)};
  const auto kind = field<std::string>(spec, "kind");
  if (kind == "scaled") {
    growth.kind = Growth::Kind::kScaled;
    growth.multiplier = read_knots(spec);
    growth.variation = read_variation(spec);
  } else if (kind == "density") {
    growth.kind = Growth::Kind::kDensityDependent;
    growth.density = {field<double>(spec, "few_adults"), field<double>(spec, "many_adults"),
                      read_block(spec, "adult", 0, 1, shape),
                      read_block(spec, "gain_at_few", 0, 1 + shape.fleets, shape),
                      read_block(spec, "gain_change", 0, 1 + shape.fleets, shape)};
  }
  return growth;
}

}  // namespace

Rows read_rows(const double* values, std::size_t count, const Shape& shape) {
  Rows rows(count, shape);
  for (std::size_t half = 0; half < 2 * count; ++half) {
    std::copy_n(values + half * shape.ages, shape.ages, rows[0] + half * shape.sex_width());
  }
  return rows;
}

NumericVector write_rows(const Rows& rows, std::size_t count, const Shape& shape) {
  NumericVector values(static_cast<R_xlen_t>(count * 2 * shape.ages));
  rows.copy_unpadded(count, shape, values.begin());
  return values;
}

Model read_model_spec(const List& spec) {
  const auto count = [&](const char* name) {
    return static_cast<std::size_t>(Rf_xlength(spec[name]));
  };
  Model model;
  model.shape = {count("areas"), count("ages"), count("fleets")};
  const Shape& shape = model.shape;
  const auto timing = field<std::string>(spec, "timing");
  if (timing != "continuous") model.timing = timing == "mid" ? Timing::kMid : Timing::kStart;
  model.plus_group = field<bool>(spec, "plus_group");
  model.kernels = &choose_kernels(field<std::string>(spec, "kernel"));
  model.recruitment = read_recruitment(spec["recruitment"]);
  model.growth = read_growth(spec["growth"], shape);
  for (std::size_t period = 0; period < count("period_starts"); ++period) {
    Schedule schedule;
    for (std::size_t area = 0; area < shape.areas; ++area) {
      schedule.push_back(read_area(spec, period * shape.areas + area, shape));
    }
    model.periods.push_back({std::move(schedule), read_movement(spec["movement"], period, shape)});
  }
  std::optional<Rows> initial;
  if (count("initial") > 0) initial = read_block(spec, "initial", 0, shape.areas, shape);
  complete_model(model, std::move(initial));
  return model;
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
  const halibut::Model model = halibut::read_model_spec(spec);
  return List::create(Rcpp::Named("recruits") = model.unfished_recruits,
                      Rcpp::Named("spawning_biomass") = model.unfished_spawning_biomass);
}

// [[Rcpp::export(rng = false)]]
NumericVector core_equilibrium(const List& spec, const NumericVector& rates, bool per_recruit) {
  const halibut::Model model = halibut::read_model_spec(spec);
  return halibut::write_rows(halibut::equilibrium_numbers(model, rates.begin(), per_recruit),
                             model.shape.areas, model.shape);
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_expected_recruits(const List& spec, std::vector<double> spawning_biomass) {
  const halibut::Model model = halibut::read_model_spec(spec);
  for (double& value : spawning_biomass) value = model.recruitment.expected(0, value);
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
  for (const halibut::AreaSchedule& area : model.periods.at(period - 1).schedule) {
    using Rcpp::Named;
    areas.push_back(List::create(
        Named("biology") =
            List::create(Named("length") = stock(area.length), Named("weight") = stock(area.weight),
                         Named("maturity") = stock(area.maturity),
                         Named("natural_mortality") = stock(area.natural_mortality)),
        Named("fleets") = List::create(
            Named("selectivity") = fleet(area.selectivity),
            Named("weight") = fleet(area.fleet_weight), Named("retention") = fleet(area.retention),
            Named("retention_by_weight") = fleet(area.retention_by_weight),
            Named("discard_mortality") = fleet(area.discard_mortality))));
  }
  return areas;
}
