#include "simulation/sizes.h"

namespace halibut {

void Sizes::start(const Beginning& beginning) {
  const Model& model = beginning.model;
  const Growth& growth = model.growth;
  if (beginning.is_new_model) {
    model_ = &model;
    period_ = nullptr;
    is_fixed_ = growth.kind == Growth::Kind::kFixed ||
                (growth.kind == Growth::Kind::kScaled && model.calendar.is_past);
    weights_.reset();
    twin_weights_.reset();
    if (growth.kind == Growth::Kind::kDensityDependent) {
      weights_.emplace(model.shape, growth, *model.kernels, true);
      twin_weights_.emplace(model.shape, growth, *model.kernels, false);
    }
  }
  deviations_.start(growth.variation, beginning.key, Process::kWeight, 0,
                    Deviations::Start::kAtZero);
  if (!weights_) return;
  const auto take_up = [](CohortWeights& weights, const PopulationState& state) {
    if (state.weights) return weights.resume(*state.weights);
    weights.settle(state.numbers);
  };
  take_up(*weights_, model.start.stock);
  take_up(*twin_weights_, model.start.twin);
}

const Schedule& Sizes::resize(std::size_t year, const Period& period) {
  if (&period != period_) {
    period_ = &period;
    resized_ = period.schedule;  // of the same shape, so nothing is allocated after the first
    multiplier_ = kNone;
  }
  if (weights_) {
    weights_->apply(resized_);
    return resized_;
  }
  const Growth& growth = model_->growth;
  const double multiplier = growth.multiplier(static_cast<double>(year)) * deviations_.next();
  if (multiplier != multiplier_) {
    multiplier_ = multiplier;
    scale_size(period.schedule, multiplier, model_->shape, growth, *model_->kernels, resized_);
  }
  return resized_;
}

void Sizes::finish(StartingState& state) const {
  if (!weights_) return;
  state.stock.weights = weights_->weights();
  state.twin.weights = twin_weights_->weights();
}

}  // namespace halibut
