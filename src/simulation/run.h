// The loop over replicates, and where its results go.
#ifndef HALIBUT_SIMULATION_RUN_H
#define HALIBUT_SIMULATION_RUN_H

#include <cstddef>
#include <vector>

#include "management/external_policy.h"
#include "simulation/projection.h"
#include "support/parallel.h"

namespace halibut {

// The years of the run, from 0, that a summary covers; `end` is one past the last.
struct Window {
  std::size_t begin = 0;
  std::size_t end = 0;
};

// Consecutive replicates, and the caller's memory for them. What is null is not kept.
struct Block {
  std::size_t first_replicate = 0;
  std::size_t replicates = 0;
  double* series = nullptr;    // by recorded value, year and replicate
  double* numbers = nullptr;   // by age, sex, area, year and replicate
  double* measures = nullptr;  // by replicate and measure
  Window window;
};

struct Job {
  const Model& model;
  const Settings& settings;
  const RecordLayout& layout;
  Block block;
};

// For each area and fleet, the number of replicate-years in which its order could not be met.
using CappedYears = std::vector<double>;

// A compiled policy takes each replicate through all its years.
CappedYears run(const Job& job, const Policy& policy, const ParallelFor& parallel_for);

// An external rule takes many replicates through each year together.
CappedYears run(const Job& job, const ExternalPolicy& policy, const ParallelFor& parallel_for);

// Fills the block's measures from its series.
void summarise(const RecordLayout& layout, double unfished_spawning_biomass, std::size_t years,
               const Block& block);

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_RUN_H
