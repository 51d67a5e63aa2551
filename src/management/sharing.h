// Step 4, share it out: from the coastwide TCEY to each area and directed fleet.
#ifndef HALIBUT_MANAGEMENT_SHARING_H
#define HALIBUT_MANAGEMENT_SHARING_H

#include <cstddef>
#include <vector>

#include "management/catch_limit.h"
#include "management/portions.h"

namespace halibut {

// One area's part in this year's TCEY.
struct AreaAccount {
  double share = 0;       // that the rule gives it, before any agreement
  Portion portion;        // of the coastwide TCEY
  double deductions = 0;  // what comes off its TCEY before the directed limit

  double tcey(double coastwide) const { return part_of(portion, coastwide); }
  double fcey(double coastwide) const { return directed_limit(tcey(coastwide), deductions); }
};

// An area has a fixed TCEY, or weight * share + (1 - weight) * the rule's share. With neither, both
// are NaN and it takes part in the rest.
struct Agreement {
  double fixed;
  double share;
  double weight;
};

// A fleet with a part in its area's directed limit (FCEY).
struct DirectedFleet {
  // Its claim from an FCEY of `from` until its next tier's.
  struct Tier {
    double from;
    Claim claim;
  };

  std::size_t area;
  std::size_t fleet;
  double use;                 // the share of its own limit that it takes
  std::vector<Tier> tiers;    // in order
  std::vector<Piece> pieces;  // its limit as a function of the FCEY, from settle_tiers()

  double limit(double fcey) const { return part_of(pieces, fcey); }

  // Visits the pieces of its limit as a function of the coastwide TCEY, in order. Before the first,
  // it has nothing.
  template <typename Visitor>
  void each_piece(const AreaAccount& account, Visitor visit) const {
    for (auto stretch = account.portion.begin(); stretch != account.portion.end(); ++stretch) {
      double until = kNever;
      if (stretch + 1 != account.portion.end()) until = (stretch + 1)->from;
      if (!(stretch->from < until)) continue;
      const double fcey = stretch->value - account.deductions;
      if (fcey >= 0) {
        visit(Piece{stretch->from, limit(fcey), piece_at(pieces, fcey).slope * stretch->slope});
      }
      for (const Piece& piece : pieces) {
        if (piece.has_begun_at(fcey)) continue;
        const double from = stretch->from + (piece.from - fcey) / stretch->slope;
        if (from < until) visit(Piece{from, piece.value, piece.slope * stretch->slope});
      }
    }
  }
};

// Sets each fleet's pieces from the tiers of all the fleets in its area.
void settle_tiers(std::vector<DirectedFleet>& fleets);

struct Sharing {
  // By area. The first two are empty if none is given.
  std::vector<double> fixed_stock_share;  // NaN leaves an area to the observed distribution
  std::vector<Agreement> agreements;
  std::vector<double> relative_rate;
  std::vector<DirectedFleet> directed;

  // The rule's shares follow the stock's, weighted by relative rate. Gives the mean relative rate.
  double set_shares(const std::vector<double>& observed, std::vector<AreaAccount>& accounts) const;
};

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_SHARING_H
