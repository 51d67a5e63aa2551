// The loop over replicates, and where its results go.
#ifndef HALIBUT_SIMULATION_RUN_H
#define HALIBUT_SIMULATION_RUN_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "simulation/ensemble.h"
#include "simulation/projection.h"
#include "simulation/summary.h"
#include "support/parallel.h"

namespace halibut {

// The years of the run, from 0, that a summary covers; `end` is one past the last.
struct Window {
  std::size_t begin = 0;
  std::size_t end = 0;

  std::size_t years() const { return end - begin; }
};

// Consecutive replicates, and the caller's memory for them. What is null is not kept.
struct Block {
  std::size_t first_replicate = 0;
  std::size_t replicates = 0;
  const int* members = nullptr;   // of each replicate, from 1; null for the first throughout
  double* series = nullptr;       // by recorded value, year and replicate
  double* numbers = nullptr;      // by age, sex, area, year and replicate
  double* measures = nullptr;     // by replicate and measure
  std::uint8_t* below = nullptr;  // the tracks of YearsBelow, by replicate; kept with the measures
  Window window;
};

struct Job {
  const Ensemble& ensemble;
  const Policy& policy;
  const Channels& channels;
  const StockChannels& stock_channels;
  const Summary* summary;  // to be copied; null unless the block keeps measures
  std::int64_t seed;
  double max_f;
  std::size_t rule_block_size;  // a rule outside the engine sees a divisor of this many at once
  Block block;
};

// For each area and fleet, the number of replicate-years in which its order could not be met.
using CappedYears = std::vector<double>;

// A compiled policy takes each replicate through all its years. One that consults a rule outside
// the engine takes many replicates through each year together.
CappedYears run(const Job& job, const ParallelFor& parallel_for);

// Fills the block's measures from its series.
void summarise(Summary summary, std::size_t channels, std::size_t years, const Block& block);

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_RUN_H
