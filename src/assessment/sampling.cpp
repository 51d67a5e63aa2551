#include "assessment/sampling.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace halibut::assessment {
namespace {

constexpr unsigned kDrawBits = 32;
constexpr unsigned kSliceBits = 7;

}  // namespace

YearData::YearData(const Design& design)
    : catches(design.shape.fleets),
      indices(design.sources.size()),
      is_aged(design.sources.size()),
      counts(design.sources.size(), design.shape) {}

Sampler::Sampler(const Design& design, const SamplingPlan& plan)
    : design_(design),
      plan_(plan),
      catch_errors_(design.shape.fleets),
      data_(design),
      fish_(1, design.shape),
      scratch_(1, design.shape),
      bounds_(design.shape.width()),
      guide_((std::size_t{1} << kSliceBits) + 1) {}

void Sampler::start(const ReplicateKey& key) {
  key_ = key;
  for (std::size_t fleet = 0; fleet < catch_errors_.size(); ++fleet) {
    catch_errors_[fleet].start(plan_.catch_error, key, Process::kReportedCatch,
                               plan_.sources[fleet].stream);
  }
}

const YearData& Sampler::draw(const Outcome& outcome, std::int64_t year, const Kernels& kernels) {
  const Shape& shape = design_.shape;
  for (std::size_t fleet = 0; fleet < shape.fleets; ++fleet) {
    data_.catches[fleet] = 0;
    for (const AreaOutcome& area : outcome) data_.catches[fleet] += area.catches[fleet];
    if (key_) data_.catches[fleet] *= catch_errors_[fleet].next();
  }
  // The last year of the past has a survey, and the others are counted from it.
  const bool is_surveyed =
      (year + 1) % (year < 0 ? plan_.survey_every_past : plan_.survey_every) == 0;
  for (std::size_t source = 0; source < plan_.sources.size(); ++source) {
    const SamplingPlan::Effort& effort = plan_.sources[source];
    const bool is_fleet = source < shape.fleets;
    data_.indices[source] = 0;
    data_.is_aged[source] = 0;
    if (is_fleet ? !(data_.catches[source] > 0) : !is_surveyed) continue;
    const auto stream = [&](Process process) {
      RandomStream draws = process_stream(*key_, process, effort.stream);
      draws.seek(static_cast<std::uint64_t>(year));
      return draws;
    };
    const double seen = !is_fleet || effort.index_cv > 0 ? meet_fish(outcome, source, kernels) : 0;
    if (effort.index_cv > 0) {
      const double sigma = std::sqrt(std::log1p(effort.index_cv * effort.index_cv));
      data_.indices[source] =
          key_ ? seen * std::exp(sigma * (stream(Process::kIndex).normal() - sigma / 2)) : seen;
    }
    if (effort.draws == 0) continue;
    if (is_fleet) {
      std::fill_n(fish_[0], shape.width(), 0.0);
      for (const AreaOutcome& area : outcome) area.add_catch_at_age(source, shape, fish_[0]);
    }
    data_.is_aged[source] = static_cast<char>(
        key_ ? draw_ages(stream(Process::kAgeSample), effort.draws, data_.counts[source])
             : expect_ages(effort.draws, data_.counts[source]));
  }
  return data_;
}

// Leaves N survival^timing selectivity in `fish_`, and gives the index without its error.
double Sampler::meet_fish(const Outcome& outcome, std::size_t source, const Kernels& kernels) {
  const std::size_t width = design_.shape.width();
  const bool is_fleet = source < design_.shape.fleets;
  const double timing = design_.sources[source].timing;
  double biomass = 0;
  std::fill_n(fish_[0], width, 0.0);
  for (const AreaOutcome& area : outcome) {
    const AreaSchedule& schedule = *area.schedule;
    const double* alive = area.numbers;
    if (timing > 0) {
      kernels.power(area.survival, 1, timing, width, scratch_[0]);
      for (std::size_t cell = 0; cell < width; ++cell) {
        scratch_[0][cell] = area.survival[cell] > 0 ? scratch_[0][cell] * alive[cell] : 0;
      }
      alive = scratch_[0];
    }
    if (is_fleet) {
      biomass += kernels.dot(alive, schedule.dead_weight[source], width);
      kernels.add_product(alive, schedule.vulnerability[source], width, fish_[0]);
    } else {
      kernels.multiply(alive, plan_.survey.selectivity_in(schedule), width, scratch_[0]);
      biomass += kernels.dot(scratch_[0], schedule.weight[0], width);
      kernels.add_multiple(fish_[0], 1, scratch_[0], width, fish_[0]);
    }
  }
  return design_.sources[source].in_numbers ? std::accumulate(fish_[0], fish_[1], 0.0) : biomass;
}

bool Sampler::expect_ages(std::size_t draws, double* counts) {
  const double total = std::accumulate(fish_[0], fish_[1], 0.0);
  std::transform(fish_[0], fish_[1], counts,
                 [&](double fish) { return static_cast<double>(draws) * fish / total; });
  return total > 0;
}

// A multinomial sample of `fish_`; false if there are no fish.
bool Sampler::draw_ages(RandomStream stream, std::size_t draws, double* counts) {
  constexpr unsigned kShift = kDrawBits - kSliceBits;
  constexpr std::uint64_t kWhole = std::uint64_t{1} << kDrawBits;
  const std::size_t width = design_.shape.width();
  double* cumulative = scratch_[0];
  std::partial_sum(fish_[0], fish_[1], cumulative);
  const double total = cumulative[width - 1];
  if (!(total > 1e-280 && total < 1e280)) return false;

  const double scale = static_cast<double>(kWhole) / total;
  std::fill(guide_.begin(), guide_.end(), 0);
  for (std::size_t cell = 0; cell < width; ++cell) {
    const auto bound =
        static_cast<std::uint64_t>(static_cast<std::int64_t>(cumulative[cell] * scale));
    bounds_[cell] = cumulative[cell] < total ? std::min(bound, kWhole) : kWhole;
    ++guide_[(bounds_[cell] + (std::uint64_t{1} << kShift) - 1) >> kShift];
  }
  std::partial_sum(guide_.begin(), guide_.end(), guide_.begin());

  std::fill_n(counts, width, 0.0);
  std::uint64_t bits = 0;
  for (std::size_t fish = 0; fish < draws; ++fish) {
    bits = fish % 2 == 0 ? stream.bits() : bits >> kDrawBits;
    const std::uint64_t draw = bits & (kWhole - 1);
    std::size_t cell = guide_[draw >> kShift];
    cell += static_cast<std::size_t>(draw >= bounds_[cell]);  // the usual step, without a branch
    while (draw >= bounds_[cell]) ++cell;
    ++counts[cell];
  }
  return true;
}

}  // namespace halibut::assessment
