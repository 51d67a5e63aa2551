#include "r_policy.h"

#include <string>

#include "management/fixed_policy.h"
#include "management/harvest_policy.h"
#include "r_model.h"
#include "simulation/spr_gauge.h"

using Rcpp::List;

namespace halibut {
namespace {

using Numbers = std::vector<double>;

// R counts from 1. Enumerations come as their position too.
std::size_t position(const List& spec, const char* name) {
  return field<std::size_t>(spec, name) - 1;
}

ErrorSource read_error(const List& spec) {
  return {read_variation(spec), field<double>(spec, "bias"), field<std::size_t>(spec, "lag")};
}

std::optional<Survey> read_survey(SEXP given) {
  if (given == R_NilValue) return std::nullopt;
  const List spec = given;
  return Survey{position(spec, "fleet"), field<double>(spec, "first_index"),
                read_error(spec["error"])};
}

Monitoring read_monitoring(const List& spec, const Model& model) {
  return {model.shape,
          model.kernels,
          position(spec, "directed_fleet"),
          read_error(spec["assessment"]),
          read_survey(spec["setline"]),
          read_survey(spec["trawl"]),
          position(spec, "trawl_area"),
          read_rows(field<Numbers>(spec, "trawl_ages").data(), 1, model.shape)};
}

TceyRule read_tcey_rule(const List& spec) {
  return {static_cast<TceyRule::Kind>(position(spec, "kind")),
          field<double>(spec, "harvest_rate"),
          field<double>(spec, "intercept"),
          field<double>(spec, "slope"),
          field<bool>(spec, "on_exploitable"),
          field<double>(spec, "spr"),
          field<double>(spec, "limit"),
          field<double>(spec, "trigger"),
          field<double>(spec, "ceiling")};
}

Smoothing read_smoothing(const List& spec) {
  return {field<bool>(spec, "active"),
          field<bool>(spec, "on_tcey"),
          field<double>(spec, "up"),
          field<double>(spec, "down"),
          field<double>(spec, "largest_change"),
          field<Numbers>(spec, "previous")};
}

BycatchRule read_bycatch_rule(const List& spec) {
  BycatchRule rule;
  rule.area = position(spec, "area");
  rule.fleet = position(spec, "fleet");
  rule.stream = field<std::size_t>(spec, "stream");
  rule.kind = static_cast<BycatchRule::Kind>(position(spec, "kind"));
  rule.start = field<double>(spec, "start");
  rule.floor = field<double>(spec, "floor");
  rule.ceiling = field<double>(spec, "ceiling");
  rule.table = field<Numbers>(spec, "table");
  rule.demand = field<double>(spec, "demand");
  rule.elasticity = field<double>(spec, "elasticity");
  rule.deducted = field<double>(spec, "deducted");
  for (const List& term : field<std::vector<List>>(spec, "terms")) {
    rule.terms.push_back({static_cast<Index>(position(term, "index")), field<double>(term, "slope"),
                          field<Numbers>(term, "edges")});
  }
  return rule;
}

HarvestRules read_harvest_rules(const List& spec, const Model& model, const Settings& settings) {
  HarvestRules rules;
  rules.monitoring = read_monitoring(spec["monitoring"], model);
  rules.tcey = read_tcey_rule(spec["tcey"]);
  rules.fixed_shares = field<Numbers>(spec, "fixed_shares");
  rules.relative_rate = field<Numbers>(spec, "relative_rate");
  rules.smoothing = read_smoothing(spec["smoothing"]);
  for (const List& rule : field<std::vector<List>>(spec, "bycatch")) {
    rules.bycatch.push_back(read_bycatch_rule(rule));
  }
  rules.deduct_limit = field<bool>(spec, "deduct_limit");
  for (const List& removal : field<std::vector<List>>(spec, "other_removals")) {
    rules.other_removals.push_back(
        {position(removal, "area"), position(removal, "fleet"), field<double>(removal, "catch")});
  }
  rules.implementation = read_error(spec["implementation"]);
  rules.bycatch_error = read_error(spec["bycatch_error"]);
  rules.make_gauge = [&model, &settings] { return make_spr_gauge(model, settings); };
  return rules;
}

std::vector<Order> read_orders(const Numbers& values, bool are_rates) {
  std::vector<Order> orders(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (std::isnan(values[i])) continue;
    orders[i] = are_rates ? Order{kNone, kNone, values[i]} : Order::for_limit(values[i]);
  }
  return orders;
}

}  // namespace

std::unique_ptr<Policy> read_policy(const List& spec, const Model& model,
                                    const Settings& settings) {
  const auto kind = field<std::string>(spec, "kind");
  if (kind == "custom") return nullptr;
  if (kind == "harvest") {
    return std::make_unique<HarvestPolicy>(read_harvest_rules(spec, model, settings));
  }
  return std::make_unique<FixedPolicy>(
      read_orders(field<Numbers>(spec, "values"), kind == "fixed_f"),
      model.shape.areas * model.shape.fleets);
}

ExternalPolicy read_external_policy(const List& spec, const Model& model) {
  const std::size_t orders = model.shape.areas * model.shape.fleets;
  const auto rule = [consult = field<Rcpp::Function>(spec, "consult"),
                     orders](Consultation& consultation) {
    consultation.limits =
        Rcpp::as<Numbers>(consult(consultation.year + 1, consultation.first_replicate + 1,
                                  consultation.replicates, consultation.observed));
    consultation.limits.resize(consultation.replicates * orders, kNone);
  };
  return {read_monitoring(spec["monitoring"], model), read_error(spec["implementation"]), rule};
}

}  // namespace halibut

// The limit that a PSC rule sets at each row of index values.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_psc_limits(const List& rule_spec, const std::vector<double>& setline,
                                    const std::vector<double>& setline_coastwide,
                                    const std::vector<double>& trawl) {
  const halibut::BycatchRule rule = halibut::read_bycatch_rule(rule_spec);
  halibut::Observation seen;
  std::vector<double> limits;
  for (std::size_t i = 0; i < setline.size(); ++i) {
    seen.setline_index.assign(rule.area + 1, setline[i]);
    seen.setline_coastwide = setline_coastwide.at(i);
    seen.trawl_index = trawl.at(i);
    limits.push_back(rule.limit(seen));
  }
  return limits;
}
