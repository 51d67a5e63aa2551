// The tag recovery model of Clark and Chen (2005), and its binomial likelihood.
//
// A fish of length class l released in area i is recovered in area j with probability
//   p = survival[i, l] * migration[i, j] * harvest[j] * selectivity[group of j, l] * reporting[j],
// where reporting is the scanning rate times the detection rate.
#ifndef HALIBUT_ESTIMATION_TAG_MODEL_H
#define HALIBUT_ESTIMATION_TAG_MODEL_H

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "estimation/minimise.h"

namespace halibut {

// Arrays have the release area running fastest, then length, then the recovery area.
struct TagCounts {
  std::vector<double> released;
  std::vector<double> recovered;
};

struct TagDesign {
  int areas = 0;
  int lengths = 0;
  std::vector<int> group;  // of each area, counted from 0; a group shares one selectivity
  std::vector<double> survival;
  std::vector<double> reporting;

  int groups() const { return *std::max_element(group.begin(), group.end()) + 1; }
  int release(int from, int length) const { return from + areas * length; }
  int cell(int from, int length, int to) const { return release(from, length + lengths * to); }

  // Positions in a vector of parameters.
  int migration(int from, int to) const { return from + areas * to; }
  int harvest(int area) const { return areas * areas + area; }
  int selectivity(int of_group, int length) const {
    return harvest(areas) + length + lengths * of_group;
  }
  int parameters() const { return selectivity(groups(), 0); }

  double harvest_at_length(const Eigen::VectorXd& point, int area, int length) const {
    return point[harvest(area)] * point[selectivity(group[area], length)];
  }
};

// The recoveries of one release in one area.
struct TagCell {
  double released;
  double recovered;
  double known;                // survival * reporting
  std::array<int, 3> factors;  // positions of migration, harvest and selectivity

  TagCell(const TagDesign& design, const TagCounts& counts, int from, int length, int to)
      : released(counts.released[design.release(from, length)]),
        recovered(counts.recovered[design.cell(from, length, to)]),
        known(design.survival[design.release(from, length)] * design.reporting[to]),
        factors{design.migration(from, to), design.harvest(to),
                design.selectivity(design.group[to], length)} {}

  double probability(const Eigen::VectorXd& point) const {
    return known * point[factors[0]] * point[factors[1]] * point[factors[2]];
  }
};

// Every cell, in the order of TagCounts::recovered.
inline std::vector<TagCell> tag_cells(const TagDesign& design, const TagCounts& counts) {
  std::vector<TagCell> cells;
  cells.reserve(counts.recovered.size());
  for (int to = 0; to < design.areas; ++to) {
    for (int length = 0; length < design.lengths; ++length) {
      for (int from = 0; from < design.areas; ++from) {
        cells.emplace_back(design, counts, from, length, to);
      }
    }
  }
  return cells;
}

// The negative log-likelihood, less its constant, as a problem for minimise().
//
// A parameter with no recovery behind it is held at zero, except the rate of staying, which is the
// remainder. Otherwise an area without recoveries could hide any share of every other area's fish.
// Selectivity peaks at 1 and harvest is at most 1, so no harvest rate at length exceeds 1.
class TagLikelihood {
 public:
  TagLikelihood(const TagDesign& design, const TagCounts& counts)
      : design_(design),
        cells_(tag_cells(design, counts)),
        support_(Eigen::VectorXd::Zero(design.parameters())) {
    for (const TagCell& cell : cells_) {
      for (const int factor : cell.factors) support_[factor] += cell.recovered;
    }
    const auto idle = [this](const TagCell& cell) {
      return cell.released == 0 || !std::all_of(cell.factors.begin(), cell.factors.end(),
                                                [this](int factor) { return estimated(factor); });
    };
    cells_.erase(std::remove_if(cells_.begin(), cells_.end(), idle), cells_.end());
  }

  // Moment estimates, taking most fish to stay where they were released.
  Eigen::VectorXd start() const {
    Eigen::VectorXd point = Eigen::VectorXd::Ones(support_.size());
    for (int from = 0; from < design_.areas; ++from) {
      for (int to = 0; to < design_.areas; ++to) {
        if (from != to) point[design_.migration(from, to)] = 1e-3;
      }
    }
    match_recoveries(point, 2, design_.selectivity(0, 0), design_.parameters());
    match_recoveries(point, 1, design_.harvest(0), design_.harvest(design_.areas));
    rescale_selectivity(point);
    for (int area = 0; area < design_.areas; ++area) {
      point[design_.harvest(area)] = std::min(point[design_.harvest(area)], 0.9);
    }
    match_recoveries(point, 0, 0, design_.harvest(0));
    for (int from = 0; from < design_.areas; ++from) {
      double& staying = point[design_.migration(from, from)];
      staying = std::max(0.1, 1 - (row_sum(point, from) - staying));
      const double total = row_sum(point, from);
      for (int to = 0; to < design_.areas; ++to) point[design_.migration(from, to)] /= total;
    }
    return point;
  }

  // -sum(y log p + (n - y) log(1 - p))
  double value(const Eigen::VectorXd& point) const {
    if (point.minCoeff() < 0) return kInfinity;
    double sum = 0;
    for (const TagCell& cell : cells_) {
      const double p = cell.probability(point);
      if (cell.recovered > 0) sum -= cell.recovered * std::log(p);
      if (cell.released > cell.recovered) sum -= (cell.released - cell.recovered) * std::log1p(-p);
    }
    return sum;
  }

  static double negligible(double value) { return 1e-14 * (1 + value); }

  Quadratic expand(const Eigen::VectorXd& point) {
    differentiate(point);
    choose_coordinates(point);
    // A step in a migration rate is taken out of its row's largest, so that the row sums to 1.
    for (const Coordinate& k : coordinates_) {
      if (k.balance >= 0) hessian_.col(k.position) -= hessian_.col(k.balance);
    }
    const auto size = static_cast<Eigen::Index>(coordinates_.size());
    const Eigen::VectorXd blank(size);
    Quadratic local{blank, Eigen::MatrixXd(size, size), blank, blank, blank};
    for (Eigen::Index a = 0; a < size; ++a) {
      const Coordinate& k = coordinates_[a];
      local.gradient[a] = k.along(gradient_);
      for (Eigen::Index b = 0; b < size; ++b) {
        local.hessian(b, a) = coordinates_[b].along(hessian_.col(k.position));
      }
      local.scale[a] = std::max(std::abs(local.hessian(a, a)), 1.0);
      // What has recoveries behind it cannot be zero, so it only moves part of the way there.
      local.lower[a] = -point[k.position] * (support_[k.position] > 0 ? 0.9 : 1);
      local.upper[a] = std::max(0.0, 1 - point[k.position]);
    }
    return local;
  }

  Eigen::VectorXd moved(Eigen::VectorXd point, const Eigen::VectorXd& step) const {
    for (Eigen::Index a = 0; a < step.size(); ++a) {
      const Coordinate& k = coordinates_[a];
      point[k.position] += step[a];
      if (k.balance >= 0) point[k.balance] -= step[a];
    }
    return point;
  }

 private:
  struct Coordinate {
    int position;
    int balance;  // the parameter that moves the other way, or -1

    template <typename Vector>
    double along(const Vector& derivatives) const {
      return derivatives[position] - (balance >= 0 ? derivatives[balance] : 0);
    }
  };

  bool estimated(int position) const {
    const bool staying = position < design_.harvest(0) && position % (design_.areas + 1) == 0;
    return staying || support_[position] > 0;
  }

  double row_sum(const Eigen::VectorXd& point, int from) const {
    double sum = 0;
    for (int to = 0; to < design_.areas; ++to) sum += point[design_.migration(from, to)];
    return sum;
  }

  // Scales the parameters of one factor so that each expects the recoveries it has.
  void match_recoveries(Eigen::VectorXd& point, int factor, int begin, int end) const {
    Eigen::VectorXd expected = Eigen::VectorXd::Zero(point.size());
    for (const TagCell& cell : cells_) {
      expected[cell.factors[factor]] += cell.released * cell.probability(point);
    }
    for (int k = begin; k < end; ++k) point[k] *= support_[k] > 0 ? support_[k] / expected[k] : 0;
  }

  void rescale_selectivity(Eigen::VectorXd& point) const {
    for (int group = 0; group < design_.groups(); ++group) {
      auto curve = point.segment(design_.selectivity(group, 0), design_.lengths);
      const double peak = curve.maxCoeff();
      if (peak == 0) continue;
      curve /= peak;
      for (int area = 0; area < design_.areas; ++area) {
        if (design_.group[area] == group) point[design_.harvest(area)] *= peak;
      }
    }
  }

  // The chain rule through p, which is linear in each of its three factors.
  void differentiate(const Eigen::VectorXd& point) {
    gradient_.setZero(point.size());
    hessian_.setZero(point.size(), point.size());
    for (const TagCell& cell : cells_) {
      const double p = cell.probability(point);
      const double per_seen = cell.recovered > 0 ? 1 / p : 0;
      const double per_missed = cell.released > cell.recovered ? 1 / (1 - p) : 0;
      const double seen = cell.recovered * per_seen;
      const double missed = (cell.released - cell.recovered) * per_missed;
      const double slope = missed - seen;
      const double curvature = seen * per_seen + missed * per_missed;
      const auto& at = cell.factors;
      const std::array<double, 3> x{point[at[0]], point[at[1]], point[at[2]]};
      const std::array<double, 3> dp{cell.known * x[1] * x[2], cell.known * x[0] * x[2],
                                     cell.known * x[0] * x[1]};
      for (int a = 0; a < 3; ++a) {
        gradient_[at[a]] += slope * dp[a];
        for (int b = 0; b < 3; ++b) {
          const double cross = a == b ? 0 : slope * cell.known * x[3 - a - b];
          hessian_(at[a], at[b]) += curvature * dp[a] * dp[b] + cross;
        }
      }
    }
  }

  // Leaves out the largest rate of each row of migration and the peak of each selectivity.
  void choose_coordinates(const Eigen::VectorXd& point) {
    coordinates_.clear();
    const auto add_set = [&](int first, int count, int stride, bool balanced) {
      int largest = first;
      for (int k = first; k < first + count * stride; k += stride) {
        // Of two at the peak, the one that would rise stays there, so that the other can fall.
        const bool tied = std::abs(point[k] - point[largest]) < 1e-12;
        if (tied ? gradient_[k] < gradient_[largest] : point[k] > point[largest]) largest = k;
      }
      for (int k = first; k < first + count * stride; k += stride) {
        if (k != largest && estimated(k)) coordinates_.push_back({k, balanced ? largest : -1});
      }
    };
    for (int area = 0; area < design_.areas; ++area) {
      add_set(design_.migration(area, 0), design_.areas, design_.areas, true);
      if (estimated(design_.harvest(area))) coordinates_.push_back({design_.harvest(area), -1});
    }
    for (int group = 0; group < design_.groups(); ++group) {
      add_set(design_.selectivity(group, 0), design_.lengths, 1, false);
    }
  }

  const TagDesign& design_;
  std::vector<TagCell> cells_;
  Eigen::VectorXd support_;  // the recoveries that bear on each parameter
  Eigen::VectorXd gradient_;
  Eigen::MatrixXd hessian_;
  std::vector<Coordinate> coordinates_;
};

}  // namespace halibut

#endif  // HALIBUT_ESTIMATION_TAG_MODEL_H
