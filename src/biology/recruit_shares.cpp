#include "biology/recruit_shares.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace halibut {
namespace {

// Lognormal multipliers and their weights, by the trapezoid rule. The nodes reach further up, since
// a small share's mean comes from its rare good years.
struct Nodes {
  explicit Nodes(double sigma) {
    const double step = std::min(0.7, 0.4 / sigma);
    const auto count = static_cast<int>((14 + sigma) / step);
    for (int node = 0; node <= count; ++node) {
      const double normal = node * step - 7;
      multipliers.push_back(std::exp(sigma * normal));
      weights.push_back(step * std::exp(-normal * normal / 2) / 2.5066282746310002);
    }
  }
  std::vector<double> multipliers;
  std::vector<double> weights;
};

// For independent X, 1 / sum(X) is the integral of exp(-t sum(X)) over t. So
//   E[X[a] / sum(X)] = integral of E[t X[a] exp(-t X[a])] prod(E[exp(-t X[b])], b != a) d log(t),
// which needs only one dimension whatever the number of areas. Gives that over each centre.
std::vector<double> mean_over_centre(const std::vector<double>& centres, double sigma,
                                     const Nodes& nodes) {
  constexpr double kStep = 0.4;
  const std::size_t areas = centres.size();
  const double lowest = -21 - sigma * (3 + sigma);
  const auto count = static_cast<int>((4 + 7 * sigma - lowest) / kStep);
  std::vector<double> ratios(areas);
  std::vector<double> tilted(areas);
  for (int step = 0; step <= count; ++step) {
    const double t = std::exp(lowest + step * kStep);
    double product = 1;
    for (std::size_t area = 0; area < areas; ++area) {
      double plain = 0;
      double weighted = 0;
      for (std::size_t node = 0; node < nodes.weights.size(); ++node) {
        const double scaled = t * nodes.multipliers[node];
        const double term = nodes.weights[node] * std::exp(-scaled * centres[area]);
        plain += term;
        weighted += term * scaled;
      }
      product *= plain;
      tilted[area] = plain > 0 ? weighted / plain : 0;
    }
    for (std::size_t area = 0; area < areas; ++area) ratios[area] += kStep * product * tilted[area];
  }
  return ratios;
}

}  // namespace

// Multiplying each centre by its wanted mean over its present one is a contraction (Berry 1994).
std::vector<double> share_centres(const std::vector<double>& means, double sigma) {
  constexpr int kMostSteps = 500;
  const Nodes nodes(sigma);
  std::vector<double> centres = means;
  std::vector<double> next(means.size());
  for (int step = 0; step < kMostSteps; ++step) {
    const std::vector<double> ratios = mean_over_centre(centres, sigma, nodes);
    for (std::size_t area = 0; area < means.size(); ++area) next[area] = means[area] / ratios[area];
    const double total = std::accumulate(next.begin(), next.end(), 0.0);
    bool has_settled = true;
    for (std::size_t area = 0; area < means.size(); ++area) {
      has_settled &= std::abs(next[area] / total - centres[area]) <= 1e-10 * centres[area];
      centres[area] = next[area] / total;
    }
    if (has_settled) break;
  }
  return centres;
}

}  // namespace halibut
