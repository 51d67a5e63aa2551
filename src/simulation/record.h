// The values kept of one replicate-year. Stored runs hold them in this order.
#ifndef HALIBUT_SIMULATION_RECORD_H
#define HALIBUT_SIMULATION_RECORD_H

#include <cstddef>
#include <utility>
#include <vector>

#include "management/policy.h"

namespace halibut {

class RecordLayout {
 public:
  enum Coastwide : std::size_t { kDynamicUnfished, kFemaleCatch, kCoastwideCount };
  enum ByArea : std::size_t { kSpawningBiomass, kBiomass, kRecruits, kAreaCount };
  enum ByFleet : std::size_t { kLimit, kCatch, kLanded, kRate, kCapped, kFleetCount };

  RecordLayout(std::size_t areas, std::size_t fleets, std::vector<Label> indicators)
      : areas_(areas), fleets_(fleets), indicators_(std::move(indicators)) {}

  std::size_t areas() const { return areas_; }
  std::size_t fleets() const { return fleets_; }
  const std::vector<Label>& indicators() const { return indicators_; }

  // Where each group of values starts.
  static std::size_t of_area(std::size_t area) { return kCoastwideCount + area * kAreaCount; }
  std::size_t of_fleet(std::size_t area, std::size_t fleet) const {
    return of_area(areas_) + (area * fleets_ + fleet) * kFleetCount;
  }
  std::size_t of_indicators() const { return of_fleet(areas_, 0); }
  std::size_t size() const { return of_indicators() + indicators_.size(); }

  std::vector<Label> labels() const {
    std::vector<Label> all{{"dynamic_unfished"}, {"female_catch"}};
    for (std::size_t area = 0; area < areas_; ++area) {
      for (const char* name : {"spawning_biomass", "biomass", "recruits"}) {
        all.push_back({name, area});
      }
    }
    for (std::size_t i = 0; i < areas_ * fleets_; ++i) {
      for (const char* name : {"limit", "catch", "landed", "fishing_mortality", "capped"}) {
        all.push_back({name, i / fleets_, i % fleets_});
      }
    }
    all.insert(all.end(), indicators_.begin(), indicators_.end());
    return all;
  }

 private:
  std::size_t areas_;
  std::size_t fleets_;
  std::vector<Label> indicators_;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_RECORD_H
