#include "management/sharing.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <set>

#include "support/orders.h"

namespace halibut {
namespace {

// Sets each area's portion from `agreement_of(area)`. The areas without an agreement divide the
// rest by their shares, or evenly if none of them has any.
template <typename Agreements>
void divide(std::vector<AreaAccount>& accounts, Agreements agreement_of) {
  const auto is_free = [](const Agreement& agreed) {
    return std::isnan(agreed.fixed) && std::isnan(agreed.share);
  };
  bool is_even = true;
  for (std::size_t area = 0; area < accounts.size(); ++area) {
    is_even &= !(is_free(agreement_of(area)) && accounts[area].share > 0);
  }
  const auto claim_of = [&](std::size_t area) -> Claim {
    const Agreement agreed = agreement_of(area);
    const double by_rule = accounts[area].share;
    if (is_free(agreed)) return {0, 0, is_even ? 1 : by_rule};
    if (!std::isnan(agreed.fixed)) return {agreed.fixed, 0, 0};
    return {0, agreed.weight * agreed.share + (1 - agreed.weight) * by_rule, 0};
  };
  Claim all;
  for (std::size_t area = 0; area < accounts.size(); ++area) all += claim_of(area);
  for (std::size_t area = 0; area < accounts.size(); ++area) {
    accounts[area].portion = portion(claim_of(area), all);
  }
}

// Below its first tier a fleet claims nothing.
Claim claim_at(const DirectedFleet& fleet, double fcey) {
  Claim claim;
  for (const DirectedFleet::Tier& tier : fleet.tiers) {
    if (tier.from <= fcey) claim = tier.claim;
  }
  return claim;
}

}  // namespace

void settle_tiers(std::vector<DirectedFleet>& fleets) {
  for (DirectedFleet& fleet : fleets) {
    std::set<double> edges{0};
    for (const DirectedFleet& other : fleets) {
      if (other.area != fleet.area) continue;
      for (const DirectedFleet::Tier& tier : other.tiers) edges.insert(tier.from);
    }
    for (auto edge = edges.begin(); edge != edges.end(); ++edge) {
      Claim all;
      for (const DirectedFleet& other : fleets) {
        if (other.area == fleet.area) all += claim_at(other, *edge);
      }
      const Portion own = portion(claim_at(fleet, *edge), all);
      double until = kNever;
      if (std::next(edge) != edges.end()) until = *std::next(edge);
      fleet.pieces.push_back({*edge, part_of(own, *edge), piece_at(own, *edge).slope});
      for (const Piece& piece : own) {
        if (!piece.has_begun_at(*edge) && piece.from < until) fleet.pieces.push_back(piece);
      }
    }
  }
}

double Sharing::set_shares(const std::vector<double>& observed,
                           std::vector<AreaAccount>& accounts) const {
  for (std::size_t area = 0; area < accounts.size(); ++area) accounts[area].share = observed[area];
  if (!fixed_stock_share.empty()) {
    divide(accounts, [&](std::size_t area) {
      return Agreement{kNone, fixed_stock_share[area], 1};
    });
    for (AreaAccount& account : accounts) account.share = account.tcey(1);
  }
  double mean_rate = 0;
  for (std::size_t area = 0; area < accounts.size(); ++area) {
    mean_rate += accounts[area].share *= relative_rate[area];
  }
  for (AreaAccount& account : accounts) {
    if (mean_rate > 0) account.share /= mean_rate;
    account.portion = {{{0, 0, account.share}, {kNever, 0, 0}, {kNever, 0, 0}}};
  }
  if (!agreements.empty()) divide(accounts, [&](std::size_t area) { return agreements[area]; });
  return mean_rate;
}

}  // namespace halibut
