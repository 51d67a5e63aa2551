// Dividing a total among fixed amounts, shares and the rest. A TCEY is divided among areas in this
// way, and an area's directed limit among fleets.
#ifndef HALIBUT_MANAGEMENT_PORTIONS_H
#define HALIBUT_MANAGEMENT_PORTIONS_H

#include <algorithm>
#include <array>
#include <limits>

namespace halibut {

constexpr double kNever = std::numeric_limits<double>::infinity();

struct Claim {
  double fixed = 0;
  double share = 0;  // of the whole total
  double rest = 0;   // a weight, against the others' claims on what is left

  Claim& operator+=(const Claim& other) {
    fixed += other.fixed;
    share += other.share;
    rest += other.rest;
    return *this;
  }
};

// A straight line, which holds from its total `from` until the next piece's.
struct Piece {
  double from = 0;
  double value = 0;  // at `from`
  double slope = 0;

  double at(double total) const { return value + slope * (total - from); }
  // A total on an edge, to rounding, is in the piece above it.
  bool has_begun_at(double total) const { return from <= total * (1 + 1e-12); }
};

// One claimant's part as a function of the total. It never falls as the total rises.
using Portion = std::array<Piece, 3>;

// Fixed amounts are met first, then shares, and then the rest. Claims of one kind that cannot all
// be met give way in proportion. If no one claims the rest, the shares divide it too.
inline Portion portion(const Claim& own, const Claim& all) {
  const auto part = [](double of, double whole) { return whole > 0 ? of / whole : 0; };
  Portion pieces{{{0, 0, part(own.fixed, all.fixed)},
                  {all.fixed, own.fixed, part(own.share, all.share)},
                  {kNever, 0, 0}}};
  if (all.rest > 0 && all.share < 1) {
    const double enough = all.fixed / (1 - all.share);
    pieces[2] = {enough, own.fixed + own.share * enough,
                 own.share + (1 - all.share) * (own.rest / all.rest)};
  }
  return pieces;
}

// `pieces` are in order, and the first starts at 0.
template <typename Pieces>
const Piece& piece_at(const Pieces& pieces, double total) {
  auto piece = pieces.end() - 1;
  while (piece != pieces.begin() && !piece->has_begun_at(total)) --piece;
  return *piece;
}

template <typename Pieces>
double part_of(const Pieces& pieces, double total) {
  const Piece& piece = piece_at(pieces, total);
  return piece.at(std::max(total, piece.from));
}

}  // namespace halibut

#endif  // HALIBUT_MANAGEMENT_PORTIONS_H
