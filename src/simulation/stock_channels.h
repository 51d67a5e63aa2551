// What every run records of the stock and its catches.
#ifndef HALIBUT_SIMULATION_STOCK_CHANNELS_H
#define HALIBUT_SIMULATION_STOCK_CHANNELS_H

#include <cstddef>
#include <optional>

#include "support/channels.h"

namespace halibut {

struct StockChannels {
  static constexpr Label::Role kRole = Label::Role::kStock;

  // Spawning biomass at the start of the year, recorded where spawning comes later.
  struct YearStart {
    std::size_t spawning_biomass;
    std::size_t unfished;
    std::size_t dynamic_unfished;
  };

  StockChannels(Channels& channels, bool spawns_later)
      : unfished(channels.add("unfished", kRole)),
        dynamic_unfished(channels.add("dynamic_unfished", kRole)),
        female_catch(channels.add("female_catch", kRole)),
        spr(channels.add("spr", kRole)),
        spawning_biomass(channels.add_by_area("spawning_biomass", kRole)),
        biomass(channels.add_by_area("biomass", kRole)),
        recruits(channels.add_by_area("recruits", kRole)),
        limit(channels.add_by_slot("limit", kRole)),
        dead_catch(channels.add_by_slot("catch", kRole)),
        landed(channels.add_by_slot("landed", kRole)),
        rate(channels.add_by_slot("fishing_mortality", kRole)),
        capped(channels.add_by_slot("capped", kRole)) {
    if (!spawns_later) return;
    year_start = {channels.add("start_spawning_biomass", kRole),
                  channels.add("start_unfished", kRole),
                  channels.add("start_dynamic_unfished", kRole)};
  }

  std::size_t unfished;
  std::size_t dynamic_unfished;
  std::size_t female_catch;
  std::size_t spr;
  std::size_t spawning_biomass;  // by area, as are the next two
  std::size_t biomass;
  std::size_t recruits;
  std::size_t limit;  // by area and fleet, as are the rest
  std::size_t dead_catch;
  std::size_t landed;
  std::size_t rate;
  std::size_t capped;
  std::optional<YearStart> year_start;
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_STOCK_CHANNELS_H
