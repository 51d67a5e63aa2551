// Port samples, tallied below each length at which some rule changes.
#ifndef HALIBUT_CHARTER_LENGTHS_H
#define HALIBUT_CHARTER_LENGTHS_H

#include <cstddef>
#include <cstdint>
#include <vector>

#include "biology/growth.h"
#include "support/random.h"

namespace halibut::charter {

constexpr double kCmPerInch = 2.54;

// A limit as a cut, which parts the fish shorter than it from the rest. A fish on a limit is legal,
// so the cut gives way by more than a change of unit can round, and far less than a ruler shows.
constexpr double kSlackCm = 1e-8;
inline double cut_above(double limit_in) { return limit_in * kCmPerInch + kSlackCm; }
inline double cut_below(double limit_in) { return limit_in * kCmPerInch - kSlackCm; }

// What a fish counts for: its weight if its length is above `from_in` and up to `to_in`, or else
// nothing. Projections are linear in this, so a narrow range gives one bar of a histogram.
struct Weighing {
  LengthWeight curve;
  double from_in = 0;
  double to_in = 0;

  double operator()(double length_cm) const {
    const bool inside = length_cm >= cut_above(from_in) && length_cm < cut_above(to_in);
    return inside ? curve.weight(length_cm) : 0;
  }
};

// A group of fish: their share p of the sample, and p times their mean weight.
struct Tally {
  double share = 0;
  double weight = 0;
};
inline Tally operator+(Tally a, Tally b) { return {a.share + b.share, a.weight + b.weight}; }
inline Tally operator-(Tally a, Tally b) { return {a.share - b.share, a.weight - b.weight}; }
inline Tally operator*(double k, Tally a) { return {k * a.share, k * a.weight}; }

// One port's fish, by increasing length.
struct Stratum {
  std::size_t sample = 0;
  double share = 1;  // of the harvest that the sample stands for
  std::vector<double> length_cm;
  std::vector<double> count;
  double unseen_chance = 0;   // that a resample holds a fish longer than any that was measured
  double unseen_from_cm = 0;  // its least length, where a slot forbade the sizes below
};

class LengthTable {
 public:
  // `cuts` increase, and the last is infinite.
  LengthTable(const std::vector<Stratum>& strata, const std::vector<double>& cuts,
              const Weighing& weighing, bool for_resampling);

  // Sample by sample, the tally below each cut.
  std::vector<Tally> observed() const;

  // The same after drawing each stratum's fish anew, with replacement. `counts` is scratch space.
  //
  // Drawing n - 1 of the n fish makes the variance of a mean unbiased (Rao and Wu 1988). A small
  // sample often lacks the rare large fish that decide the yield under a slot, and no resample of
  // it would hold one. So an unseen fish may be added, whose count is exponential with mean 1, as
  // is the expected count beyond the largest of a sample.
  void resample(RandomStream& random, std::vector<std::uint32_t>& counts,
                std::vector<Tally>& below) const;

 private:
  struct Port {
    std::size_t sample = 0;
    double share = 1;
    std::vector<double> count;
    std::vector<double> weight;
    std::vector<std::size_t> rows_below;  // for each cut
    std::size_t fish = 0;
    std::size_t picks = 0;
    double unseen_chance = 0;
    double unseen_from_cm = 0;
    double unseen_excess_cm = 0;             // the mean, of an exponential tail
    std::vector<std::uint32_t> row_of_fish;  // where counts are whole
    std::vector<double> cumulative;          // where they are not
  };

  template <typename Count>
  void add(const Port& port, const Count* count, double total, std::vector<Tally>& below) const;
  static void draw_fish(const Port& port, RandomStream& random, std::uint32_t* counts);
  double add_unseen_fish(const Port& port, RandomStream& random, std::vector<Tally>& below) const;

  std::vector<Port> ports_;
  std::vector<double> cuts_;
  Weighing weighing_;
  std::size_t samples_ = 0;
};

}  // namespace halibut::charter

#endif  // HALIBUT_CHARTER_LENGTHS_H
