// A model's schedules as an assessment sees them.
#include <algorithm>
#include <vector>

#include "assessment/curve_choice.h"
#include "assessment/pooling.h"
#include "equilibrium/unfished.h"
#include "r_model.h"

// Each period of a model, with its areas pooled in their unfished proportions.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_pooled_schedules(const Rcpp::List& spec) {
  halibut::Model model = halibut::read_model_spec(spec);
  const halibut::Shape& shape = model.shape;
  const halibut::Rows numbers = halibut::settle_unfished(model);
  const auto stock = [&](const halibut::Rows& rows) { return write_rows(rows, 1, shape); };
  const auto fleet = [&](const halibut::Rows& rows) {
    return write_rows(rows, shape.fleets, shape);
  };
  halibut::assessment::PooledSchedule pooled(shape);
  std::vector<halibut::assessment::AreaView> areas(shape.areas);
  Rcpp::List periods;
  for (const halibut::Period& period : model.periods) {
    for (std::size_t area = 0; area < shape.areas; ++area) {
      areas[area] = {&period.schedule[area], numbers[area]};
    }
    pooled.pool(areas, *model.kernels);
    periods.push_back(
        Rcpp::List::create(Rcpp::_["natural_mortality"] = stock(pooled.natural_mortality),
                           Rcpp::_["weight"] = stock(pooled.weight),
                           Rcpp::_["spawning_weight"] = stock(pooled.spawning_weight),
                           Rcpp::_["selectivity"] = fleet(pooled.selectivity),
                           Rcpp::_["fleet_weight"] = fleet(pooled.fleet_weight),
                           Rcpp::_["vulnerability"] = fleet(pooled.vulnerability),
                           Rcpp::_["dead_weight"] = fleet(pooled.dead_weight)));
  }
  return periods;
}

// Each fleet's selectivity for the fish that it meets, and for those that it kills as an assessment
// counts them. Both run by age, sex, fleet, area and period.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_fleet_selectivity(const Rcpp::List& spec, const std::vector<int>& periods) {
  const halibut::Model model = halibut::read_model_spec(spec);
  const halibut::Shape& shape = model.shape;
  std::vector<double> met;
  std::vector<double> dead;
  for (const int period : periods) {
    for (std::size_t index = 0; index < shape.areas; ++index) {
      const halibut::AreaSchedule& area = model.periods.at(period - 1).schedule[index];
      for (std::size_t half = 0; half < shape.fleets * shape.sexes; ++half) {
        const std::size_t fleet = half / shape.sexes;
        const std::size_t first = shape.cell(half % shape.sexes, 0);
        for (std::size_t cell = first; cell < first + shape.ages; ++cell) {
          const bool is_mid = model.timing == halibut::Timing::kMid;
          met.push_back(area.selectivity[fleet][cell]);
          dead.push_back(area.vulnerability[fleet][cell] /
                         (is_mid ? area.half_year_survival[0][cell] : 1));
        }
      }
    }
  }
  return Rcpp::List::create(Rcpp::_["met"] = met, Rcpp::_["dead"] = dead);
}

// For each fleet, whether simulated assessors with this model take its selectivity in the last
// period for a logistic curve.
// [[Rcpp::export(rng = false)]]
std::vector<bool> core_logistic_fleets(const Rcpp::List& spec) {
  const halibut::Model model = halibut::read_model_spec(spec);
  std::vector<bool> result(model.shape.fleets, true);
  for (const halibut::AreaSchedule& area : model.periods.back().schedule.distinct) {
    for (std::size_t fleet = 0; fleet < result.size(); ++fleet) {
      if (halibut::assessment::is_logistic(model.shape, area.vulnerability[fleet])) continue;
      result[fleet] = false;
    }
  }
  return result;
}

// The unevenness() of the fishing in the last year of a model's past, or in any period of the run
// at the model's relative rates.
// [[Rcpp::export(rng = false)]]
double core_uneven_fishing(const Rcpp::List& spec) {
  halibut::Stock stock;
  halibut::read_stock(spec, stock);
  const halibut::Model& model = stock.model;
  std::vector<halibut::assessment::AreaView> areas;
  view_areas(model.past->back().outcome, areas);
  double largest = unevenness(areas, model.shape);
  for (const std::size_t period : model.calendar.period_of_year) {
    for (std::size_t area = 0; area < areas.size(); ++area) {
      areas[area].schedule = &model.periods[period].schedule[area];
      areas[area].rates = &model.relative_rates.advised()[area * model.shape.fleets];
    }
    largest = std::max(largest, unevenness(areas, model.shape));
  }
  return largest;
}
