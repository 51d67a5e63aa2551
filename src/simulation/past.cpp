#include "simulation/past.h"

#include <cmath>
#include <memory>
#include <utility>

#include "simulation/projection.h"

namespace halibut {

namespace {

// By over 1% at any sex and age but the first.
bool differs_from_twin(const Model& model) {
  const Shape& shape = model.shape;
  for (std::size_t cell = 0; cell < shape.width(); ++cell) {
    double stock = 0;
    double twin = 0;
    for (std::size_t area = 0; area < shape.areas; ++area) {
      stock += model.start.stock.numbers[area][cell];
      twin += model.start.twin.numbers[area][cell];
    }
    if (cell % shape.sex_width() > 0 && std::abs(stock - twin) > 0.01 * twin) return true;
  }
  return false;
}

}  // namespace

void live_through_past(Model& model, const PastInputs& inputs, bool every_year) {
  const Shape& shape = model.shape;
  Calendar future = std::exchange(model.calendar, inputs.calendar);
  Channels channels(shape.areas, shape.fleets);
  const StockChannels stock_channels(channels, false);
  std::vector<double> record(channels.size());
  Projection projection(model, inputs.max_f, stock_channels);
  auto past = std::make_shared<Past>();

  model.was_fished_before = differs_from_twin(model);
  bool fell_short = false;
  projection.start({model, {}, true});
  for (std::size_t year = 0; year < inputs.calendar.years(); ++year) {
    projection.open_year(year);
    fell_short |= projection.live_year(record.data());
    if (!every_year && year + 1 < inputs.calendar.years()) continue;
    past->emplace_back(projection.outcome(), shape,
                       model.growth.kind == Growth::Kind::kDensityDependent);
  }
  model.start = projection.finish();
  model.start.fell_short = fell_short;
  model.calendar = std::move(future);
  if (model.relative_rates.empty()) {
    RelativeRates& rates = model.relative_rates;
    rates.scaled = model.start.last_rates;
    rates.fixed.assign(shape.slots(), 0);
  }
  model.past = std::move(past);
}

void enter_first_recruits(Model& model, const Calendar& calendar) {
  const auto given_or = [](double given, double other) {
    return std::isnan(given) ? other : given;
  };
  const double usual = model.unfished.recruits;
  const double known = calendar.known.front();
  const double multiple = given_or(known, usual) * calendar.multipliers.front();
  const double recruits = given_or(calendar.recruits.front(), given_or(multiple, known));
  if (std::isnan(recruits)) return;
  const Period& period = model.periods[model.unfished_period];
  Population population(model.shape);
  for (Rows* numbers : {&model.start.stock.numbers, &model.start.twin.numbers}) {
    population.restart(model, *numbers);
    const bool holds_survivors = model.shape.ages == 1 && model.plus_group;
    if (!holds_survivors) population.clear_first_age();
    population.admit(recruits - (holds_survivors ? usual : 0),
                     model.periods[calendar.period_of_year.front()].recruit_share, period.movement);
    *numbers = population.numbers();
  }
}

}  // namespace halibut
