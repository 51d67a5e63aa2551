// The years in which a replicate's spawning biomass is below each threshold, one bit a year. Every
// measure of risk follows from these bits. The worst year's risk needs no less, since that year is
// known only when all the replicates have run.
#ifndef HALIBUT_SIMULATION_YEARS_BELOW_H
#define HALIBUT_SIMULATION_YEARS_BELOW_H

#include <algorithm>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace halibut {

// A track holds the years of one threshold: year y is bit y % 8 of byte y / 8.
constexpr std::size_t track_bytes(std::size_t years) { return (years + 7) / 8; }

// Gathers one replicate's tracks. Each threshold has two: on static and then on dynamic unfished.
class YearsBelow {
 public:
  // The slack keeps a stock that starts exactly on a threshold from counting as below it.
  YearsBelow(std::vector<double> thresholds, std::size_t years)
      : thresholds_(std::move(thresholds)), years_(years), words_(tracks() * ((years + 31) / 32)) {
    for (double& threshold : thresholds_) threshold -= 1e-12;
  }

  std::size_t bytes() const { return tracks() * track_bytes(years_); }
  void reset() { std::fill(words_.begin(), words_.end(), 0); }

  void add(std::size_t year, double static_ratio, double dynamic_ratio) {
    std::uint32_t* word = words_.data() + year / 32 * tracks();
    for (const double threshold : thresholds_) {
      *word++ |= static_cast<std::uint32_t>(static_ratio < threshold) << year % 32;
      *word++ |= static_cast<std::uint32_t>(dynamic_ratio < threshold) << year % 32;
    }
  }

  void write(std::uint8_t* bytes) const {
    for (std::size_t track = 0; track < tracks(); ++track) {
      for (std::size_t byte = 0; byte < track_bytes(years_); ++byte) {
        *bytes++ = static_cast<std::uint8_t>(words_[byte / 4 * tracks() + track] >> byte % 4 * 8);
      }
    }
  }

 private:
  std::size_t tracks() const { return 2 * thresholds_.size(); }

  std::vector<double> thresholds_;
  std::size_t years_;
  std::vector<std::uint32_t> words_;  // by track and stretch of 32 years
};

// Reads one track of every replicate. Those of consecutive replicates are `stride` bytes apart.
struct Tracks {
  const std::uint8_t* bytes;
  std::size_t stride;
  std::size_t years;
  std::size_t replicates;

  bool is_below(std::size_t replicate, std::size_t year) const {
    return (bytes[replicate * stride + year / 8] >> year % 8 & 1U) != 0;
  }

  std::size_t years_below(std::size_t replicate) const {
    std::size_t count = 0;
    for (std::size_t byte = 0; byte < track_bytes(years); ++byte) {
      count += std::bitset<8>(bytes[replicate * stride + byte]).count();
    }
    return count;
  }

  // The years that pass before the first one at or above the threshold; all, if there is none.
  std::size_t years_to_rebuild(std::size_t replicate) const {
    std::size_t year = 0;
    while (year < years && is_below(replicate, year)) ++year;
    return year;
  }

  // The first of the years in which the most replicates are below the threshold.
  std::size_t worst_year() const {
    std::vector<std::size_t> counts(years);
    for (std::size_t replicate = 0; replicate < replicates; ++replicate) {
      for (std::size_t year = 0; year < years; ++year) {
        counts[year] += static_cast<std::size_t>(is_below(replicate, year));
      }
    }
    return std::max_element(counts.begin(), counts.end()) - counts.begin();
  }
};

}  // namespace halibut

#endif  // HALIBUT_SIMULATION_YEARS_BELOW_H
