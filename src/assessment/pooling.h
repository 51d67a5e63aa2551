// A year's biology and fleets, averaged over areas as an assessment of one stock would see them.
#ifndef HALIBUT_ASSESSMENT_POOLING_H
#define HALIBUT_ASSESSMENT_POOLING_H

#include <vector>

#include "dynamics/outcome.h"

namespace halibut::assessment {

// What pooling reads of one area.
struct AreaView {
  const AreaSchedule* schedule = nullptr;
  const double* numbers = nullptr;
  const double* rates = nullptr;  // by fleet; null if the fleets fish all areas alike
};

// What pooling reads of a year that has been fished.
inline void view_areas(const Outcome& outcome, std::vector<AreaView>& areas) {
  areas.resize(outcome.size());
  for (std::size_t area = 0; area < outcome.size(); ++area) {
    areas[area] = {outcome[area].schedule, outcome[area].numbers, outcome[area].rates};
  }
}

// How unevenly the areas are fished, which pooling hides: the coefficient of variation of the
// fishing rate among the fish of one sex and age, over all those that spawn.
double unevenness(const std::vector<AreaView>& areas, const Shape& shape);

// Each sex and age takes the mean of the areas, weighted by its numbers there.
class PooledSchedule {
 public:
  explicit PooledSchedule(const Shape& shape);
  void pool(const std::vector<AreaView>& areas, const Kernels& kernels);

  Rows natural_mortality;
  Rows half_year_survival;
  Rows weight;
  Rows spawning_weight;

  // A row for each fleet.
  Rows selectivity;    // the fish that it meets
  Rows fleet_weight;   // their mean weight
  Rows vulnerability;  // the fish that it kills, with each area counting as much as it is fished
  Rows dead_weight;    // their mean weight

 private:
  void set_shares(const std::vector<AreaView>& areas);
  void pool_fleet(const std::vector<AreaView>& areas, std::size_t fleet, const Kernels& kernels);

  Shape shape_;
  Rows shares_;  // a row for each area
  Rows scratch_;
};

}  // namespace halibut::assessment

#endif  // HALIBUT_ASSESSMENT_POOLING_H
