#include "dynamics/mortality.h"

#include <algorithm>

namespace halibut {

YearMortality::YearMortality(const Model& model)
    : model_(&model),
      rows_(kRowCount, model.shape),
      ones_(1, model.shape, 1),
      exposed_(model.shape.fleets) {}

void YearMortality::apply(const AreaSchedule& area, const double* rates, const double* numbers,
                          double* pairs) {
  const Kernels& kernels = *model_->kernels;
  const std::size_t fleets = model_->shape.fleets;
  const std::size_t width = model_->shape.width();
  heaviest_ = 0;
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    heaviest_ += rates[fleet] * area.highest_vulnerability[fleet];
  }

  if (model_->timing == Timing::kContinuous) {
    kernels.baranov({area.natural_mortality[0], area.vulnerability[0], area.dead_weight[0], rates,
                     fleets, area.highest_natural_mortality + heaviest_},
                    numbers, width,
                    {rows_[kSurvival], rows_[kExposure], rows_[kSlope], exposed_.data(), pairs});
    exposure_ = rows_[kExposure];
    return;
  }

  exposure_ = numbers;
  const double* left = available(area);
  for (std::size_t fleet = 0; fleet < fleets; ++fleet) {
    kernels.add_multiple(left, -rates[fleet], area.vulnerability[fleet], width, rows_[kEscaping]);
    left = rows_[kEscaping];
  }
  double* survival = rows_[kSurvival];
  kernels.multiply(left, afterwards(area), width, survival);
  // Rates that take every fish can leave a rounding error below zero.
  if (heaviest_ > area.lowest_half_year_survival * (1 - 1e-9)) {
    for (std::size_t cell = 0; cell < width; ++cell) survival[cell] = std::max(0.0, survival[cell]);
  }
}

void YearMortality::nudge(const AreaSchedule& area, const double* change) {
  model_->kernels->nudge(
      {nullptr, area.vulnerability[0], area.dead_weight[0], change, exposed_.size(), 0},
      model_->shape.width(),
      {rows_[kSurvival], rows_[kExposure], rows_[kSlope], exposed_.data(), nullptr});
}

bool YearMortality::took_more_than(double share, const AreaSchedule& area) const {
  if (heaviest_ <= share * area.lowest_half_year_survival) return false;
  const double* there = available(area);
  for (std::size_t cell = 0; cell < model_->shape.width(); ++cell) {
    // The slack lets rates that sum to 1 pass, whatever their rounding.
    if (exposure_[cell] > 0 && rows_[kEscaping][cell] < (1 - share - 1e-14) * there[cell]) {
      return true;
    }
  }
  return false;
}

}  // namespace halibut
