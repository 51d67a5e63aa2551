// An assessment that is the truth with error.
#ifndef HALIBUT_MANAGEMENT_ERROR_ASSESSOR_H
#define HALIBUT_MANAGEMENT_ERROR_ASSESSOR_H

#include <cstddef>

#include "management/assessor.h"

namespace halibut {

// One error scales the whole stock, as when an assessment mistakes its size. The unfished levels
// are known, so the same error falls on the stock's status.
class ErrorAssessor : public Assessor {
 public:
  ErrorAssessor(const ErrorSource& source, std::size_t directed_fleet, std::size_t areas)
      : source_(source),
        directed_fleet_(directed_fleet),
        spawning_(source.lag, areas),
        exploitable_(source.lag, areas),
        dynamic_unfished_(source.lag, 1) {}

  void start(const Beginning& beginning) override {
    error_.start(source_, beginning.key, Process::kAssessment);
    is_new_model_ |= beginning.is_new_model;
  }

  bool assess(const StockView& stock, const Indices& /*indices*/, bool is_due, Estimate& estimate,
              double* /*record*/) override {
    const Shape& shape = stock.model.shape;
    const double error = error_.next();
    double true_biomass = 0;
    for (std::size_t area = 0; area < shape.areas; ++area) {
      const double* weight = stock.schedule[area].exploitable_weight[directed_fleet_];
      true_biomass += stock.spawning_biomass[area];
      spawning_.of_year(stock.year)[area] = error * stock.spawning_biomass[area];
      exploitable_.of_year(stock.year)[area] =
          error * stock.model.kernels->dot(weight, stock.numbers[area], shape.width());
    }
    *dynamic_unfished_.of_year(stock.year) = stock.dynamic_unfished;
    if (!is_due) return false;

    estimate.total_spawning_biomass = 0;
    estimate.total_exploitable_biomass = 0;
    for (std::size_t area = 0; area < shape.areas; ++area) {
      estimate.spawning_biomass[area] = spawning_.known_in(stock.year)[area];
      estimate.exploitable_biomass[area] = exploitable_.known_in(stock.year)[area];
      estimate.total_spawning_biomass += estimate.spawning_biomass[area];
      estimate.total_exploitable_biomass += estimate.exploitable_biomass[area];
    }
    estimate.unfished = stock.model.unfished.start_spawning_biomass;
    estimate.dynamic_unfished = *dynamic_unfished_.known_in(stock.year);
    const double scale = true_biomass > 0 ? estimate.total_spawning_biomass / true_biomass : error;
    estimate.stock = {&stock.model,   &stock.period, &stock.schedule,
                      &stock.numbers, scale,         is_new_model_};
    is_new_model_ = false;
    return true;
  }

 private:
  ErrorSource source_;
  std::size_t directed_fleet_;
  ErrorSeries error_;
  Delay spawning_;
  Delay exploitable_;
  Delay dynamic_unfished_;
  bool is_new_model_ = true;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_ERROR_ASSESSOR_H
