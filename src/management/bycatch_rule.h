// Bycatch (PSC) limits, and how much of them the groundfish fleets use.
#ifndef HALIBUT_MANAGEMENT_BYCATCH_RULE_H
#define HALIBUT_MANAGEMENT_BYCATCH_RULE_H

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "management/surveys.h"

namespace halibut {

enum class Index { kSetline, kSetlineCoastwide, kTrawl };

// What a rule sees. The setline index is that of its pool's areas together.
struct RuleIndices {
  double setline;
  double setline_coastwide;
  double trawl;
};

// One fleet's part, in one area, of its pool's limit.
struct BycatchRule {
  enum class Kind { kStatic, kIndex, kTable, kByYear, kAdvised };

  struct Term {
    Index index;
    double slope;               // kIndex
    std::vector<double> edges;  // kTable: the lower edge of each bin, increasing
  };

  std::size_t area = 0;
  std::size_t fleet = 0;
  std::size_t pool = 0;
  std::uint64_t stream = 0;  // tells its random numbers from the other rules'
  Kind kind = Kind::kStatic;
  double start = 0;
  double floor = 0;
  double ceiling = 0;
  std::vector<Term> terms;
  std::vector<double> table;  // kTable: the first term's bins vary fastest; kByYear: by year
  double demand = 0;          // the first year's bycatch were there no limit; may be infinite
  double elasticity = 1;
  double deducted = 1;  // the share that comes off the TCEY

  bool follows_indices() const { return kind == Kind::kIndex || kind == Kind::kTable; }

  // `advised` is the limit from a rule outside the engine; NaN where it gave none.
  double limit(const RuleIndices& seen, std::size_t year = 0, double advised = kNone) const {
    if (kind == Kind::kStatic) return start;
    if (kind == Kind::kByYear) return table[year];
    if (kind == Kind::kAdvised) return std::isnan(advised) ? start : advised;
    return kind == Kind::kIndex ? index_limit(seen) : table_limit(seen);
  }

  // At constant groundfish effort, bycatch follows the biomass that the gear can kill.
  double demand_at(double relative_biomass) const {
    if (std::isinf(demand)) return demand;
    return demand * (elasticity == 1 ? relative_biomass : std::pow(relative_biomass, elasticity));
  }

 private:
  static double value(const RuleIndices& seen, Index index) {
    double x = seen.trawl;
    if (index == Index::kSetline) x = seen.setline;
    if (index == Index::kSetlineCoastwide) x = seen.setline_coastwide;
    if (std::isnan(x)) {
      throw std::invalid_argument(
          "A PSC rule uses an index whose survey saw no fish in the first year, so it has no "
          "scale. Check `surveys` and the model's initial numbers.");
    }
    return x;
  }

  // start * prod(1 - (1 - x) slope). A factor stops at zero, so that two negative ones cannot
  // multiply to a high limit.
  double index_limit(const RuleIndices& seen) const {
    double product = start;
    for (const Term& term : terms) {
      product *= std::max(0.0, 1 - (1 - value(seen, term.index)) * term.slope);
    }
    return std::clamp(product, floor, ceiling);
  }

  // An index on an edge, to rounding, is in the bin above it.
  double table_limit(const RuleIndices& seen) const {
    std::size_t cell = 0;
    std::size_t stride = 1;
    for (const Term& term : terms) {
      const double x = value(seen, term.index) * (1 + 1e-12);
      const auto second = term.edges.begin() + 1;
      cell += stride * (std::upper_bound(second, term.edges.end(), x) - second);
      stride *= term.edges.size();
    }
    return table[cell];
  }
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_BYCATCH_RULE_H
