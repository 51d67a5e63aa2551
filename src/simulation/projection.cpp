#include "simulation/projection.h"

#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>

namespace halibut {

Projection::Projection(const Model& model, double max_f, const StockChannels& channels)
    : channels_(channels),
      model_(&model),
      stock_(model.shape),
      twin_(model.shape),
      random_shares_(model.shape.areas),
      solvers_(model.shape.areas, CatchSolver(model, max_f)),
      gauge_(model),
      spawning_biomass_(model.shape.areas),
      outcome_(model.shape.areas),
      survival_(model.shape.areas),
      by_fleet_(model.shape.fleets),
      scratch_(2, model.shape) {}

void Projection::start(const Beginning& beginning) {
  const Model& model = beginning.model;
  if (beginning.is_new_model) {
    model_ = &model;
    gauge_.bind(model);
    for (CatchSolver& solver : solvers_) solver.bind(model);
  }
  for (CatchSolver& solver : solvers_) solver.forget();
  stock_.restart(model, model.start.stock.numbers);
  twin_.restart(model, model.start.twin.numbers);
  recruits_ = model.unfished.recruits;
  recruiter_.start(model, beginning.key);
  if (model.start.entry) recruiter_.draw();
  if (has_random_shares()) {
    random_shares_.start(model.recruitment.share_variation, model.recruitment.area_streams,
                         beginning.key);
  }
  sizes_.start(beginning);
}

void Projection::open_year(std::size_t year) {
  const Model& model = *model_;
  const bool has_lag = model.recruitment.lag > 0;
  year_ = year;
  entry_ = year > 0 ? &period_->movement : model.start.entry.get();
  period_ = &model.periods[model.calendar.period_of_year[year]];
  shares_ =
      has_random_shares() ? &random_shares_.next(period_->share_centres) : &period_->recruit_share;
  if (year > 0) {
    renew(has_lag ? recruiter_.recruits(year) : StockAndTwin{}, *entry_);
  } else if (entry_ != nullptr && has_lag) {
    admit_recruits();
  }
  schedule_ = &sizes_.in_year(year, *period_);
  take_spawning_biomass();
  if (has_lag || entry_ == nullptr) return;

  // This year's spawners give this year's recruits. If they spawn later in the year, this is the
  // number without fishing, and spawn() corrects it.
  recruiter_.note_spawners(
      year, {unfished_spawning_biomass(model, *schedule_, stock_.numbers(), scratch_[0]),
             twin_spawning_biomass(true)});
  admit_recruits();
}

void Projection::renew(StockAndTwin recruits, const Movement& movement) {
  sizes_.grow(stock_.numbers(), twin_.numbers());
  recruits_ = recruits.stock;
  twin_.renew(recruits.twin, *shares_, movement);
  stock_.renew(recruits.stock, *shares_, movement);
}

void Projection::admit_recruits() {
  const StockAndTwin recruits = recruiter_.recruits(year_);
  recruits_ = recruits.stock * (year_ == 0 ? model_->start.numbers_scale : 1);
  stock_.admit(recruits_, *shares_, *entry_);
  twin_.admit(recruits.twin, *shares_, *entry_);
}

void Projection::take_spawning_biomass() {
  for (std::size_t area = 0; area < model_->shape.areas; ++area) {
    spawning_biomass_[area] = spawning_biomass(*model_, (*schedule_)[area], stock_.numbers()[area]);
  }
  twin_biomass_ = twin_spawning_biomass(false);
}

double Projection::twin_spawning_biomass(bool at_spawning) {
  double total = 0;
  for (std::size_t area = 0; area < model_->shape.areas; ++area) {
    const AreaSchedule& here = (*schedule_)[area];
    const double* fish = twin_.numbers()[area];
    if (at_spawning) fish = spawners(*model_, fish, here.natural_survival[0], scratch_[0]);
    total += model_->kernels->dot(sizes_.twin_spawning_weight(here, scratch_[1]), fish,
                                  model_->shape.sex_width());
  }
  return total;
}

bool Projection::close_year(const Order* orders, double* record) {
  const std::vector<Order>& given = model_->calendar.orders;
  if (!given.empty()) orders = &given[year_ * model_->shape.slots()];
  // Drawn first where it can be, so that the processor works on it beside the catches.
  const bool has_lag = model_->recruitment.lag > 0;
  if (has_lag) recruiter_.draw();
  const bool capped = fish(orders);
  spawn(record);
  if (!has_lag) recruiter_.draw();

  gauge_.set_year(*period_, *schedule_);
  record[channels_.spr] = gauge_.ratio(survival_);
  record[channels_.female_catch] = model_->shape.sexes == 2 ? 0 : kNone;
  for (std::size_t area = 0; area < model_->shape.areas; ++area) record_area(area, orders, record);
  survive();
  return capped;
}

bool Projection::live_year(double* record) {
  const bool capped = fish(&model_->calendar.orders[year_ * model_->shape.slots()]);
  spawn(record);
  survive();
  return capped;
}

void Projection::survive() {
  for (std::size_t area = 0; area < model_->shape.areas; ++area) {
    stock_.survive(area, survival_[area]);
    twin_.survive(area, (*schedule_)[area].natural_survival[0]);
  }
}

bool Projection::fish(const Order* orders) {
  bool capped = false;
  for (std::size_t area = 0; area < model_->shape.areas; ++area) {
    const AreaSchedule& schedule = (*schedule_)[area];
    const double* numbers = stock_.numbers()[area];
    const CatchSolver::Status status =
        solvers_[area].solve(schedule, numbers, orders + area * model_->shape.fleets);
    if (status == CatchSolver::Status::kFailed) {
      throw std::runtime_error("No fishing rates were found for the limits in year " +
                               std::to_string(year_ + 1) + " of the run. Lower `max_f`.");
    }
    capped |= status == CatchSolver::Status::kCapped;
    outcome_[area] = solvers_[area].outcome(schedule, numbers);
    survival_[area] = outcome_[area].survival;
  }
  return capped;
}

void Projection::spawn(double* record) {
  const Model& model = *model_;
  const bool is_later = model.spawning_time > 0;
  StockAndTwin total{0, is_later ? twin_spawning_biomass(true) : twin_biomass_};
  for (std::size_t area = 0; area < model.shape.areas; ++area) {
    total.stock += record[channels_.spawning_biomass + area] =
        is_later ? spawning_biomass(
                       model, (*schedule_)[area],
                       spawners(model, stock_.numbers()[area], survival_[area], scratch_[0]))
                 : spawning_biomass_[area];
  }
  recruiter_.note_spawners(year_, total);
  if (is_later && model.recruitment.lag == 0 &&
      entry_ != nullptr) {  // no fleet takes the first age
    stock_.clear_first_age();
    twin_.clear_first_age();
    admit_recruits();
  }
  record[channels_.unfished] = model.unfished.spawning_biomass;
  record[channels_.dynamic_unfished] = total.twin;
  if (const auto& start = channels_.year_start) {
    record[start->spawning_biomass] =
        std::accumulate(spawning_biomass_.begin(), spawning_biomass_.end(), 0.0);
    record[start->unfished] = model.unfished.start_spawning_biomass;
    record[start->dynamic_unfished] = twin_biomass_;
  }
}

void Projection::record_area(std::size_t area, const Order* orders, double* record) {
  const Shape& shape = model_->shape;
  const Kernels& kernels = *model_->kernels;
  const std::size_t width = shape.width();
  const AreaOutcome& year = outcome_[area];
  const AreaSchedule& schedule = *year.schedule;

  record[channels_.biomass + area] = kernels.dot(schedule.weight[0], year.numbers, width);
  // Where the first age is also the plus group, it holds survivors too.
  record[channels_.recruits + area] =
      shape.ages == 1 && model_->plus_group
          ? recruits_ * (*shares_)[area]
          : year.numbers[0] + (shape.sexes == 2 ? year.numbers[shape.cell(1, 0)] : 0);

  kernels.row_sums(schedule.dead_weight[0], shape.fleets, width, year.exposure, shape.sex_width(),
                   by_fleet_.data());
  double of_females = record[channels_.female_catch];
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    const std::size_t slot = area * shape.fleets + fleet;
    const double rate = year.rates[fleet];
    of_females += rate * by_fleet_[fleet];
    record[channels_.limit + slot] = orders[slot].limit;
    record[channels_.dead_catch + slot] = year.catches[fleet];
    record[channels_.landed + slot] =
        schedule.has_dead_discards
            ? rate * kernels.dot(schedule.landed_weight[fleet], year.exposure, width)
            : year.catches[fleet];
    record[channels_.rate + slot] = rate;
    record[channels_.capped + slot] = static_cast<double>(solvers_[area].capped(fleet));
  }
  record[channels_.female_catch] = of_females;
}

StartingState Projection::finish() {
  StartingState state;
  for (const AreaOutcome& area : outcome_) {
    state.last_catches.insert(state.last_catches.end(), area.catches,
                              area.catches + model_->shape.fleets);
    state.last_rates.insert(state.last_rates.end(), area.rates, area.rates + model_->shape.fleets);
  }
  renew({}, period_->movement);
  state.stock.numbers = stock_.numbers();
  state.twin.numbers = twin_.numbers();
  state.entry = std::make_shared<const Movement>(period_->movement);
  recruiter_.finish(state);
  sizes_.finish(state);
  return state;
}

}  // namespace halibut
