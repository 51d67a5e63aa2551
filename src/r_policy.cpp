#include "r_policy.h"

#include <functional>
#include <utility>

#include "management/control_rule.h"
#include "management/custom_policy.h"
#include "management/fixed_policy.h"
#include "management/harvest_policy.h"
#include "management/spr_rule.h"

using Rcpp::List;

namespace halibut {
namespace {

std::optional<Survey> read_survey(const List& monitoring, const char* name, const Shape& shape) {
  if (!has_field(monitoring, name)) return std::nullopt;
  const List spec = monitoring[name];
  Survey survey{position_field(spec, "fleet"), std::nullopt, field<double>(spec, "first_index"),
                read_error(spec["error"])};
  if (has_field(spec, "selectivity"))
    survey.selectivity = read_rows(spec, "selectivity", 0, 1, shape);
  return survey;
}

Monitoring read_monitoring(const List& spec, const PolicyContext& context) {
  const Shape& shape = context.ensemble.leading().shape;
  auto trawl_areas = field<std::vector<std::size_t>>(spec, "trawl_areas");
  for (std::size_t& area : trawl_areas) --area;
  Monitoring monitoring{shape,
                        position_field(spec, "directed_fleet"),
                        {read_survey(spec, "setline", shape), read_survey(spec, "trawl", shape),
                         std::move(trawl_areas), read_rows(spec, "trawl_ages", 0, 1, shape)},
                        {},
                        field<std::size_t>(spec, "every"),
                        read_error(spec["implementation"]),
                        context.max_f,
                        context.ensemble.leading().recruitment.area_streams};
  monitoring.assessment = read_assessment(spec["assessment"], monitoring, context);
  return monitoring;
}

StatusRamp read_ramp(const List& spec) {
  using Reference = StatusRamp::Reference;
  return {kind_field<Reference>(spec, "unfished",
                                {{"none", Reference::kNothing},
                                 {"static", Reference::kStatic},
                                 {"dynamic", Reference::kDynamic}}),
          field<double>(spec, "limit"), field<double>(spec, "trigger")};
}

std::unique_ptr<TotalRule> read_line_rule(const List& spec) {
  return std::make_unique<LineRule>(
      field<double>(spec, "intercept"), field<double>(spec, "slope"),
      kind_field<double Estimate::*>(
          spec, "on",
          {{"spawning_biomass", &Estimate::total_spawning_biomass},
           {"exploitable_biomass", &Estimate::total_exploitable_biomass}}));
}

std::unique_ptr<TotalRule> read_total_rule(const List& spec, double max_f) {
  const auto number = [&](const char* name) { return field<double>(spec, name); };
  const auto read = kind_field<std::function<std::unique_ptr<TotalRule>()>>(
      spec, "kind",
      {{"harvest_rate", [&] { return std::make_unique<HarvestRateRule>(number("rate")); }},
       {"line", [&] { return read_line_rule(spec); }},
       {"spr", [&] { return std::make_unique<SprRule>(number("spr"), max_f); }},
       {"by_year", [&] { return std::make_unique<FixedTotals>(field<Numbers>(spec, "values")); }},
       {"advised", [] { return std::make_unique<AdvisedTotal>(); }}});
  return read();
}

DirectedFleet read_directed_fleet(const List& spec) {
  DirectedFleet fleet{position_field(spec, "area"),
                      position_field(spec, "fleet"),
                      field<double>(spec, "use"),
                      {},
                      {}};
  const auto from = field<Numbers>(spec, "from");
  const auto fixed = field<Numbers>(spec, "fixed");
  const auto share = field<Numbers>(spec, "share");
  for (std::size_t tier = 0; tier < from.size(); ++tier) {
    fleet.tiers.push_back(
        {from[tier], {fixed.at(tier), share.at(tier), field<double>(spec, "rest")}});
  }
  return fleet;
}

Sharing read_sharing(const List& spec) {
  Sharing sharing{
      field<Numbers>(spec, "stock_shares"), {}, field<Numbers>(spec, "relative_rate"), {}};
  for (const List& area : field<std::vector<List>>(spec, "agreements")) {
    sharing.agreements.push_back({field<double>(area, "fixed"), field<double>(area, "share"),
                                  field<double>(area, "weight")});
  }
  for (const List& fleet : field<std::vector<List>>(spec, "directed")) {
    sharing.directed.push_back(read_directed_fleet(fleet));
  }
  return sharing;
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
  using Kind = BycatchRule::Kind;
  BycatchRule rule;
  rule.area = position_field(spec, "area");
  rule.fleet = position_field(spec, "fleet");
  rule.pool = position_field(spec, "pool");
  rule.stream = static_cast<std::uint64_t>(field<double>(spec, "stream"));
  rule.kind = kind_field<Kind>(spec, "kind",
                               {{"static", Kind::kStatic},
                                {"index", Kind::kIndex},
                                {"table", Kind::kTable},
                                {"by_year", Kind::kByYear},
                                {"advised", Kind::kAdvised}});
  rule.start = field<double>(spec, "start");
  rule.floor = field<double>(spec, "floor");
  rule.ceiling = field<double>(spec, "ceiling");
  rule.table = field<Numbers>(spec, "table");
  rule.demand = field<double>(spec, "demand");
  rule.elasticity = field<double>(spec, "elasticity");
  rule.deducted = field<double>(spec, "deducted");
  for (const List& term : field<std::vector<List>>(spec, "terms")) {
    rule.terms.push_back({kind_field<Index>(term, "index",
                                            {{"setline", Index::kSetline},
                                             {"setline_coastwide", Index::kSetlineCoastwide},
                                             {"trawl", Index::kTrawl}}),
                          field<double>(term, "slope"), field<Numbers>(term, "edges")});
  }
  return rule;
}

HarvestRules read_harvest_rules(const List& spec, const PolicyContext& context) {
  HarvestRules rules;
  rules.total = read_total_rule(spec["tcey"], context.max_f);
  rules.ramp = read_ramp(spec["ramp"]);
  rules.adopted_totals = field<Numbers>(spec, "fixed_totals");
  rules.adopted_by_area = field<Numbers>(spec, "fixed_catches");
  rules.ceiling = field<double>(spec, "ceiling");
  rules.sharing = read_sharing(spec["sharing"]);
  rules.smoothing = read_smoothing(spec["smoothing"]);
  for (const List& rule : field<std::vector<List>>(spec, "bycatch")) {
    rules.bycatch.push_back(read_bycatch_rule(rule));
  }
  rules.deduct_limit = field<bool>(spec, "deduct_limit");
  for (const List& removal : field<std::vector<List>>(spec, "other_removals")) {
    rules.other_removals.push_back({position_field(removal, "area"),
                                    position_field(removal, "fleet"),
                                    field<double>(removal, "catch")});
  }
  rules.bycatch_error = read_error(spec["bycatch_error"]);
  return rules;
}

ControlRule read_control_rule(const List& spec, const PolicyContext& /*context*/) {
  return {field<double>(spec, "spr"),
          field<double>(spec, "ofl_spr"),
          read_ramp(spec["ramp"]),
          field<bool>(spec, "ramps_catch"),
          field<double>(spec, "buffer"),
          field<Numbers>(spec, "catch_buffer"),
          has_field(spec, "relative_f") ? read_relative_rates(spec["relative_f"]) : RelativeRates{},
          field<Numbers>(spec, "fixed_totals"),
          field<Numbers>(spec, "fixed_catches")};
}

std::unique_ptr<Policy> read_fixed_policy(const List& spec, const PolicyContext& context) {
  return std::make_unique<FixedPolicy>(read_orders(spec), context.ensemble.leading().shape.slots());
}

// A LoopPolicy is made from its monitoring, its rules if it has any, and the channels.
template <typename Kind, auto... kReadRules>
std::unique_ptr<Policy> read_loop_policy(const List& spec, const PolicyContext& context) {
  Monitoring monitoring = read_monitoring(spec["monitoring"], context);
  auto policy =
      std::make_unique<Kind>(std::move(monitoring), kReadRules(spec, context)..., context.channels);
  if (has_field(spec, "consult")) consult_in_r(*policy, field<Rcpp::Function>(spec, "consult"));
  return policy;
}

}  // namespace

std::unique_ptr<Policy> read_policy(const List& spec, const PolicyContext& context) {
  const auto read = kind_field<decltype(&read_policy)>(
      spec, "kind",
      {{"fixed", read_fixed_policy},
       {"harvest", read_loop_policy<HarvestPolicy, read_harvest_rules>},
       {"control_rule", read_loop_policy<ControlRulePolicy, read_control_rule>},
       {"custom", read_loop_policy<CustomPolicy>}});
  return read(spec, context);
}

}  // namespace halibut

// The limit that a PSC rule sets at each row of index values.
// [[Rcpp::export(rng = false)]]
std::vector<double> core_psc_limits(const List& rule_spec, const std::vector<double>& setline,
                                    const std::vector<double>& setline_coastwide,
                                    const std::vector<double>& trawl) {
  const halibut::BycatchRule rule = halibut::read_bycatch_rule(rule_spec);
  std::vector<double> limits;
  for (std::size_t i = 0; i < setline.size(); ++i) {
    limits.push_back(rule.limit({setline[i], setline_coastwide.at(i), trawl.at(i)}));
  }
  return limits;
}
