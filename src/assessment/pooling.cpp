#include "assessment/pooling.h"

#include <algorithm>
#include <cmath>

namespace halibut::assessment {
namespace {

// The mean weight of the fish that a fleet kills differs from that of all it catches where it
// releases the small ones.
double dead_mean_weight(const AreaSchedule& area, std::size_t fleet, std::size_t cell) {
  const double by_number = area.dead_by_number[fleet][cell];
  const double by_weight = area.dead_by_weight[fleet][cell];
  const double weight = area.fleet_weight[fleet][cell];
  return by_number > 0 && by_number != by_weight ? weight * by_weight / by_number : weight;
}

}  // namespace

double unevenness(const std::vector<AreaView>& areas, const Shape& shape) {
  double squares = 0;
  double squared_means = 0;
  for (std::size_t age = 0; age < shape.ages; ++age) {
    double spawners = 0;
    double fishing = 0;
    for (const AreaView& area : areas) {
      double rate = 0;
      for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
        rate += area.rates[fleet] * area.schedule->vulnerability[fleet][age];
      }
      const double output = area.numbers[age] * area.schedule->spawning_weight[0][age];
      spawners += output;
      fishing += output * rate;
      squares += output * rate * rate;
    }
    if (spawners > 0) squared_means += fishing * fishing / spawners;
  }
  return squared_means > 0 ? std::sqrt(std::max(0.0, squares / squared_means - 1)) : 0;
}

PooledSchedule::PooledSchedule(const Shape& shape) : shape_(shape), shares_(shape.areas, shape) {
  natural_mortality = half_year_survival = weight = spawning_weight = Rows(1, shape);
  selectivity = fleet_weight = vulnerability = dead_weight = Rows(shape.fleets, shape);
  scratch_ = Rows(4, shape);
}

void PooledSchedule::pool(const std::vector<AreaView>& areas, const Kernels& kernels) {
  const std::size_t width = shape_.width();
  if (areas.size() == 1) {
    const AreaSchedule& area = *areas[0].schedule;
    natural_mortality = area.natural_mortality;
    half_year_survival = area.half_year_survival;
    weight = area.weight;
    spawning_weight = area.spawning_weight;
    selectivity = area.selectivity;
    vulnerability = area.vulnerability;
    dead_weight = fleet_weight = area.fleet_weight;
    for (std::size_t fleet = 0; fleet < shape_.fleets; ++fleet) {
      for (std::size_t cell = 0; cell < width; ++cell) {
        dead_weight[fleet][cell] = dead_mean_weight(area, fleet, cell);
      }
    }
    return;
  }
  set_shares(areas);
  // Differences from the first area are pooled, so that a value common to all stays exact.
  const auto mean = [&](Rows AreaSchedule::*rows, Rows& result) {
    const double* first = (areas[0].schedule->*rows)[0];
    std::copy_n(first, width, result[0]);
    for (std::size_t area = 1; area < areas.size(); ++area) {
      kernels.add_multiple((areas[area].schedule->*rows)[0], -1, first, width, scratch_[0]);
      kernels.add_product(shares_[area], scratch_[0], width, result[0]);
    }
  };
  mean(&AreaSchedule::natural_mortality, natural_mortality);
  mean(&AreaSchedule::half_year_survival, half_year_survival);
  mean(&AreaSchedule::weight, weight);
  mean(&AreaSchedule::spawning_weight, spawning_weight);
  for (std::size_t fleet = 0; fleet < shape_.fleets; ++fleet) pool_fleet(areas, fleet, kernels);
}

void PooledSchedule::set_shares(const std::vector<AreaView>& areas) {
  for (std::size_t cell = 0; cell < shape_.width(); ++cell) {
    double total = 0;
    for (const AreaView& area : areas) total += area.numbers[cell];
    for (std::size_t area = 0; area < areas.size(); ++area) {
      shares_[area][cell] =
          total > 0 ? areas[area].numbers[cell] / total : 1 / static_cast<double>(areas.size());
    }
  }
}

// An area's effort is its rate over the mean rate on the fleet's exploitable biomass.
void PooledSchedule::pool_fleet(const std::vector<AreaView>& areas, std::size_t fleet,
                                const Kernels& kernels) {
  const std::size_t width = shape_.width();
  double exploitable = 0;
  double taken = 0;
  for (const AreaView& area : areas) {
    if (area.rates == nullptr) continue;
    const double biomass = kernels.dot(area.schedule->dead_weight[fleet], area.numbers, width);
    exploitable += biomass;
    taken += biomass * area.rates[fleet];
  }
  double* met = scratch_[0];
  double* met_weight = scratch_[1];
  double* killed = scratch_[2];
  double* killed_weight = scratch_[3];
  std::fill_n(scratch_[0], 4 * width, 0.0);
  double* share = vulnerability[fleet];  // borrowed until the sums are done
  for (std::size_t area = 0; area < areas.size(); ++area) {
    const AreaSchedule& here = *areas[area].schedule;
    const double effort = taken > 0 ? areas[area].rates[fleet] * exploitable / taken : 1;
    kernels.add_multiple(shares_[area], effort - 1, shares_[area], width, share);
    kernels.add_product(shares_[area], here.selectivity[fleet], width, met);
    kernels.add_product(shares_[area], here.exploitable_weight[fleet], width, met_weight);
    kernels.add_product(share, here.vulnerability[fleet], width, killed);
    kernels.add_product(share, here.dead_weight[fleet], width, killed_weight);
  }
  std::copy_n(met, width, selectivity[fleet]);
  std::copy_n(killed, width, vulnerability[fleet]);
  for (std::size_t cell = 0; cell < width; ++cell) {
    double all = met[cell] > 0 ? met_weight[cell] / met[cell] : 0;
    for (std::size_t area = 0; met[cell] == 0 && area < areas.size(); ++area) {
      all += shares_[area][cell] * areas[area].schedule->fleet_weight[fleet][cell];
    }
    fleet_weight[fleet][cell] = all;
    dead_weight[fleet][cell] = killed[cell] > 0 ? killed_weight[cell] / killed[cell] : all;
  }
}

}  // namespace halibut::assessment
