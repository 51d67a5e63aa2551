#include "simulation/projection.h"

#include <stdexcept>
#include <string>

namespace halibut {

Projection::Projection(const Model& model, const Settings& settings, const RecordLayout& layout)
    : model_(model),
      settings_(settings),
      layout_(layout),
      stock_(model),
      twin_(model),
      solvers_(model.shape.areas, CatchSolver(model, settings.max_f)),
      spawning_biomass_(model.shape.areas),
      by_fleet_(model.shape.fleets),
      scratch_(1, model.shape) {
  if (model.growth.kind != Growth::Kind::kFixed) resized_ = model.periods.front().schedule;
  if (model.growth.kind == Growth::Kind::kDensityDependent) {
    weights_.emplace(model.shape, model.growth, *model.kernels, true);
    twin_weights_.emplace(model.shape, model.growth, *model.kernels, false);
  }
}

void Projection::start(const ReplicateKey& key) {
  stock_.restart(model_.initial);
  twin_.restart(model_.unfished);
  recruits_ = model_.unfished_recruits;
  for (CatchSolver& solver : solvers_) solver.forget();
  recruitment_deviations_.start(model_.recruitment.variation, key, Process::kRecruitment);
  regimes_.start(model_.recruitment.regimes, key);
  weight_deviations_.start(model_.growth.variation, key, Process::kWeight, 0,
                           Deviations::Start::kAtZero);
  if (weights_) {
    weights_->settle(stock_.numbers());
    twin_weights_->settle(twin_.numbers());
  }
}

void Projection::open_year(std::size_t year) {
  year_ = year;
  set_schedule();
  for (std::size_t area = 0; area < model_.shape.areas; ++area) {
    spawning_biomass_[area] = spawning_biomass(model_, (*schedule_)[area], stock_.numbers()[area]);
  }
}

void Projection::set_schedule() {
  const Period* last = period_;
  period_ = &model_.periods[settings_.period_of_year[year_]];
  const Growth& growth = model_.growth;
  if (growth.kind == Growth::Kind::kFixed) {
    schedule_ = &period_->schedule;
    return;
  }
  if (period_ != last) {
    resized_ = period_->schedule;  // of the same shape, so nothing is allocated
    multiplier_ = kNone;
  }
  schedule_ = &resized_;
  if (weights_) return weights_->apply(resized_);

  const double multiplier =
      growth.multiplier(static_cast<double>(year_)) * weight_deviations_.next();
  if (multiplier == multiplier_) return;
  multiplier_ = multiplier;
  scale_size(period_->schedule, multiplier, model_.shape, growth, *model_.kernels, resized_);
}

bool Projection::close_year(const Order* orders, double* record) {
  const Shape& shape = model_.shape;
  const double twin_spawners = twin_spawning_biomass();
  record[RecordLayout::kDynamicUnfished] = twin_spawners;
  record[RecordLayout::kFemaleCatch] = 0;
  // Drawn first, so that the processor can work on it beside the catches.
  const double strength = regimes_.next() * recruitment_deviations_.next();

  double spawners = 0;
  bool capped = false;
  for (std::size_t area = 0; area < shape.areas; ++area) {
    spawners += spawning_biomass_[area];
    capped |= fish(area, orders + area * shape.fleets, record);
    twin_.survive(area, (*schedule_)[area].natural_survival[0]);
  }
  if (year_ + 1 == settings_.years()) return capped;

  if (weights_) {
    weights_->grow(stock_.numbers());
    twin_weights_->grow(twin_.numbers());
  }
  const Recruitment& recruitment = model_.recruitment;
  twin_.renew(strength * recruitment.expected(year_ + 1, twin_spawners), period_->movement);
  recruits_ = strength * recruitment.expected(year_ + 1, spawners);
  stock_.renew(recruits_, period_->movement);
  return capped;
}

bool Projection::fish(std::size_t area, const Order* orders, double* record) {
  const Shape& shape = model_.shape;
  const Kernels& kernels = *model_.kernels;
  const std::size_t width = shape.width();
  const AreaSchedule& schedule = (*schedule_)[area];
  const double* numbers = stock_.numbers()[area];

  double* of_area = record + RecordLayout::of_area(area);
  of_area[RecordLayout::kSpawningBiomass] = spawning_biomass_[area];
  of_area[RecordLayout::kBiomass] = kernels.dot(schedule.weight[0], numbers, width);
  // Where the first age is also the plus group, it holds survivors too.
  of_area[RecordLayout::kRecruits] = shape.ages == 1 && model_.plus_group
                                         ? recruits_ * model_.recruitment.share[area]
                                         : numbers[shape.cell(0, 0)] + numbers[shape.cell(1, 0)];

  CatchSolver& solver = solvers_[area];
  const CatchSolver::Status status = solver.solve(schedule, numbers, orders);
  if (status == CatchSolver::Status::kFailed) {
    throw std::runtime_error("No fishing rates were found for the limits in year " +
                             std::to_string(year_ + 1) + " of the run. Lower `max_f`.");
  }
  stock_.survive(area, solver.mortality().survival());

  const double* exposure = solver.mortality().exposure();
  kernels.row_sums(schedule.dead_weight[0], shape.fleets, width, exposure, shape.sex_width(),
                   by_fleet_.data());
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    const double rate = solver.rate(fleet);
    record[RecordLayout::kFemaleCatch] += rate * by_fleet_[fleet];
    double* of_fleet = record + layout_.of_fleet(area, fleet);
    of_fleet[RecordLayout::kLimit] = orders[fleet].limit;
    of_fleet[RecordLayout::kCatch] = solver.dead_catch(fleet);
    of_fleet[RecordLayout::kLanded] =
        schedule.has_dead_discards
            ? rate * kernels.dot(schedule.landed_weight[fleet], exposure, width)
            : solver.dead_catch(fleet);
    of_fleet[RecordLayout::kRate] = rate;
    of_fleet[RecordLayout::kCapped] = static_cast<double>(solver.capped(fleet));
  }
  return status == CatchSolver::Status::kCapped;
}

double Projection::twin_spawning_biomass() {
  if (!twin_weights_) return spawning_biomass(model_, *schedule_, twin_.numbers());
  const std::size_t females = model_.shape.sex_width();
  double total = 0;
  for (std::size_t area = 0; area < model_.shape.areas; ++area) {
    model_.kernels->multiply((*schedule_)[area].maturity[0], twin_weights_->stock_weight(), females,
                             scratch_[0]);
    total += model_.kernels->dot(scratch_[0], twin_.numbers()[area], females);
  }
  return total;
}

}  // namespace halibut
