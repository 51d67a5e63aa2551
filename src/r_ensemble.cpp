// Models with the years of a run, their pasts, and the draws that vary them.
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "r_model.h"

using Rcpp::List;
using Rcpp::NumericVector;

namespace halibut {
namespace {

Calendar read_calendar(const List& spec) {
  Calendar calendar{field<std::vector<std::size_t>>(spec, "periods"),
                    field<Numbers>(spec, "recruits"),
                    field<Numbers>(spec, "multipliers"),
                    field<Numbers>(spec, "known"),
                    has_field(spec, "catch") ? read_orders(spec) : std::vector<Order>(),
                    field<bool>(spec, "is_past")};
  for (std::size_t& period : calendar.period_of_year) --period;
  return calendar;
}

Histories read_histories(const List& spec, const Ensemble& ensemble) {
  const auto values = [&](const char* name, std::size_t each) -> const double* {
    if (!has_field(spec, name)) return nullptr;
    SEXP given = spec[name];
    if (TYPEOF(given) != REALSXP ||
        static_cast<std::size_t>(Rf_xlength(given)) != each * ensemble.draws.size()) {
      throw std::invalid_argument(std::string("This ensemble is damaged: its `") + name +
                                  "` does not fit its models and draws. Make it again.");
    }
    return REAL(given);
  };
  const Shape& shape = ensemble.leading().shape;
  const std::size_t cells = shape.sexes * shape.ages;
  const auto years = static_cast<std::size_t>(Rf_xlength(spec["years"]));
  std::vector<Draw> draws = read_draws(spec["draws"]);
  if (draws.size() != ensemble.draws.size())
    throw std::invalid_argument("This ensemble is damaged.");
  return {std::move(draws),
          has_field(spec, "shares_last_rates"),
          years,
          values("initial_scale", shape.areas * cells),
          values("twin_scale", shape.areas * cells),
          values("recruit_scale", years),
          values("selectivity_scale", shape.fleets * cells),
          values("rate_scale", years * shape.slots())};
}

}  // namespace

std::vector<Draw> read_draws(const List& table) {
  const auto stocks = field<std::vector<std::size_t>>(table, "model");
  std::vector<Draw> draws(stocks.size());
  for (std::size_t row = 0; row < draws.size(); ++row) draws[row].stock = stocks[row] - 1;
  const auto read = [&](const char* name, double Draw::*member) {
    if (!has_field(table, name)) return;
    const auto values = field<Numbers>(table, name);
    for (std::size_t row = 0; row < draws.size(); ++row) draws[row].*member = values.at(row);
  };
  read("steepness", &Draw::steepness);
  read("sigma", &Draw::sigma);
  read("rho", &Draw::rho);
  read("natural_mortality_scale", &Draw::natural_mortality_scale);
  read("female_mortality_scale", &Draw::female_mortality_scale);
  read("r0_scale", &Draw::r0_scale);
  read("weight_scale", &Draw::weight_scale);
  read("movement_scale", &Draw::movement_scale);
  read("numbers_scale", &Draw::numbers_scale);
  return draws;
}

std::vector<Order> read_orders(const List& spec) {
  const auto catches = field<NumericVector>(spec, "catch");
  const auto rates = field<NumericVector>(spec, "f");
  std::vector<Order> orders(catches.size());
  for (R_xlen_t slot = 0; slot < catches.size() && slot < rates.size(); ++slot) {
    if (!std::isnan(catches[slot])) orders[slot] = Order::for_limit(catches[slot]);
    if (!std::isnan(rates[slot])) orders[slot] = Order::for_rate(rates[slot]);
  }
  return orders;
}

void read_stock(const List& spec, Stock& stock) {
  Model& model = stock.model = read_model_spec(spec);
  model.calendar = read_calendar(spec["calendar"]);
  if (has_field(spec, "past")) {
    const List past = spec["past"];
    stock.past = {read_calendar(past["calendar"]), field<double>(past, "max_f")};
  }
  const Calendar& first = stock.past ? stock.past->calendar : model.calendar;
  if (!has_field(spec, "initial")) enter_first_recruits(model, first);
  stock.first = model.start;
  stock.has_relative_rates = !model.relative_rates.empty();
  if (has_field(spec, "scaled_curves")) {
    stock.scaled_curves = field<std::vector<bool>>(spec, "scaled_curves");
  }
  if (stock.past) live_through_past(model, *stock.past);
}

Ensemble read_ensemble(const List& spec) {
  Ensemble ensemble;
  for (const List& model : field<std::vector<List>>(spec, "models")) {
    read_stock(model, ensemble.stocks.emplace_back());
  }
  if (has_field(spec, "draws")) ensemble.draws = read_draws(spec["draws"]);
  if (has_field(spec, "histories"))
    ensemble.histories = read_histories(spec["histories"], ensemble);
  return ensemble;
}

}  // namespace halibut

// The rates and dead catches of a model's past, by fleet, area and year.
// [[Rcpp::export(rng = false)]]
List core_past_fishing(const List& spec) {
  halibut::Stock stock;
  halibut::read_stock(spec, stock);
  const std::size_t fleets = stock.model.shape.fleets;
  std::vector<double> rates;
  std::vector<double> catches;
  if (stock.model.past) {
    for (const halibut::PastYear& year : *stock.model.past) {
      for (const halibut::AreaOutcome& area : year.outcome) {
        rates.insert(rates.end(), area.rates, area.rates + fleets);
        catches.insert(catches.end(), area.catches, area.catches + fleets);
      }
    }
  }
  return List::create(Rcpp::Named("f") = rates, Rcpp::Named("catch") = catches);
}

// For each member with a past of its own, whether its stock fails to give some catch of that past.
// [[Rcpp::export(rng = false)]]
std::vector<bool> core_short_members(const List& spec) {
  const halibut::Ensemble ensemble = halibut::read_ensemble(spec);
  std::vector<bool> is_short(ensemble.draws.size());
  for (std::size_t stock = 0; stock < ensemble.stocks.size(); ++stock) {
    halibut::Members members(ensemble, true);
    for (std::size_t member = 0; member < is_short.size(); ++member) {
      if (ensemble.draws[member].stock != stock) continue;
      is_short[member] = members.model(member).start.fell_short;
    }
  }
  return is_short;
}
