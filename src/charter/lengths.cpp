#include "charter/lengths.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

namespace halibut::charter {
namespace {

double sum(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0);
}

// SplitMix64 (Steele, Lea and Flood 2014) stretches one keyed word over a port's fish. Taking every
// word from the keyed stream would double the cost of resampling.
inline std::uint64_t next_word(std::uint64_t& state) {
  state += 0x9e3779b97f4a7c15U;
  std::uint64_t word = (state ^ (state >> 30U)) * 0xbf58476d1ce4e5b9U;
  word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
  return word ^ (word >> 31U);
}

// Reads `bits` as a fraction of 1 and multiplies it by `range`. The whole part is returned and the
// rest stays in `bits`, so one random word gives several picks.
inline std::uint64_t take_pick(std::uint64_t& bits, std::uint64_t range) {
#ifdef __SIZEOF_INT128__
  const auto pick = static_cast<std::uint64_t>(static_cast<__uint128_t>(bits) * range >> 64U);
#else
  const std::uint64_t pick = ((bits >> 32U) * range + ((bits & 0xffffffffU) * range >> 32U)) >> 32U;
#endif
  bits *= range;
  return pick;
}

// How far the ten longest fish exceed the next, on average. Across the gap of a slot that distance
// says nothing of the tail, so it is at most 20 cm, which is more than natural samples show.
double mean_excess_cm(const Stratum& stratum) {
  constexpr double kLongest = 10;
  constexpr double kMostCm = 20;
  double fish = 0;
  double length = 0;
  std::size_t row = stratum.count.size() - 1;
  for (; row > 0 && fish + stratum.count[row] <= kLongest; --row) {
    fish += stratum.count[row];
    length += stratum.count[row] * stratum.length_cm[row];
  }
  const double excess = length - fish * stratum.length_cm[row];
  return std::min(kMostCm, excess / std::min(kLongest, fish + stratum.count[row]));
}

}  // namespace

LengthTable::LengthTable(const std::vector<Stratum>& strata, const std::vector<double>& cuts,
                         const Weighing& weighing, bool for_resampling)
    : cuts_(cuts), weighing_(weighing) {
  for (const Stratum& stratum : strata) {
    Port& port = ports_.emplace_back();
    port.sample = stratum.sample;
    port.share = stratum.share;
    port.count = stratum.count;
    samples_ = std::max(samples_, stratum.sample + 1);
    const std::vector<double>& lengths = stratum.length_cm;
    for (const double length : lengths) port.weight.push_back(weighing(length));
    for (const double cut : cuts) {
      port.rows_below.push_back(std::lower_bound(lengths.begin(), lengths.end(), cut) -
                                lengths.begin());
    }
    if (!for_resampling) continue;
    port.fish = std::max<std::size_t>(1, std::llround(sum(port.count)));
    port.picks = std::max<std::size_t>(1, port.fish - 1);
    port.unseen_chance = stratum.unseen_chance;
    port.unseen_from_cm = std::max(stratum.unseen_from_cm, lengths.back());
    port.unseen_excess_cm = mean_excess_cm(stratum);
    if (std::all_of(port.count.begin(), port.count.end(),
                    [](double count) { return count == std::floor(count); })) {
      for (std::size_t row = 0; row < port.count.size(); ++row) {
        port.row_of_fish.insert(port.row_of_fish.end(), static_cast<std::size_t>(port.count[row]),
                                static_cast<std::uint32_t>(row));
      }
    } else {
      std::partial_sum(port.count.begin(), port.count.end(), std::back_inserter(port.cumulative));
    }
  }
}

template <typename Count>
void LengthTable::add(const Port& port, const Count* count, double total,
                      std::vector<Tally>& below) const {
  const double scale = port.share / total;
  Tally* tally = &below[port.sample * cuts_.size()];
  Count fish = 0;
  double weight = 0;
  std::size_t row = 0;
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    for (; row < port.rows_below[cut]; ++row) {
      fish += count[row];
      weight += count[row] * port.weight[row];
    }
    tally[cut] = tally[cut] + scale * Tally{static_cast<double>(fish), weight};
  }
}

std::vector<Tally> LengthTable::observed() const {
  std::vector<Tally> below(samples_ * cuts_.size());
  for (const Port& port : ports_) add(port, port.count.data(), sum(port.count), below);
  return below;
}

void LengthTable::draw_fish(const Port& port, RandomStream& random, std::uint32_t* counts) {
  const std::size_t fish = port.fish;
  if (port.row_of_fish.empty()) {
    const std::vector<double>& edges = port.cumulative;
    for (std::size_t i = 0; i < port.picks; ++i) {
      const double point = random.uniform() * edges.back();
      ++counts[std::lower_bound(edges.begin(), edges.end(), point) - edges.begin()];
    }
    return;
  }
  // The picks from one word use at most 50 of its 64 bits, so even their joint chances are right
  // to 1 part in 16,000.
  constexpr double kUsableBits = 50;
  const auto per_word =
      static_cast<std::size_t>(kUsableBits / std::log2(static_cast<double>(fish) + 1));
  const std::uint32_t* rows = port.row_of_fish.data();
  std::uint64_t state = random.bits();
  for (std::size_t left = port.picks; left > 0;) {
    std::uint64_t word = next_word(state);
    const std::size_t picks = std::min(left, per_word);
    for (std::size_t i = 0; i < picks; ++i) ++counts[rows[take_pick(word, fish)]];
    left -= picks;
  }
}

// Returns the count of the resample with the unseen fish.
double LengthTable::add_unseen_fish(const Port& port, RandomStream& random,
                                    std::vector<Tally>& below) const {
  constexpr double kLongestHalibutCm = 250;
  const auto picks = static_cast<double>(port.picks);
  if (random.uniform() >= port.unseen_chance) return picks;
  const double count = -std::log(random.uniform());
  const double length =
      std::min(port.unseen_from_cm - port.unseen_excess_cm * std::log(random.uniform()),
               std::max(port.unseen_from_cm, kLongestHalibutCm));
  const Tally unseen = (port.share * count / (picks + count)) * Tally{1, weighing_(length)};
  Tally* tally = &below[port.sample * cuts_.size()];
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    if (length < cuts_[cut]) tally[cut] = tally[cut] + unseen;
  }
  return picks + count;
}

void LengthTable::resample(RandomStream& random, std::vector<std::uint32_t>& counts,
                           std::vector<Tally>& below) const {
  below.assign(samples_ * cuts_.size(), Tally{});
  for (const Port& port : ports_) {
    counts.assign(port.count.size(), 0);
    draw_fish(port, random, counts.data());
    add(port, counts.data(), add_unseen_fish(port, random, below), below);
  }
}

}  // namespace halibut::charter
