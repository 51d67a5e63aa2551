// Searches along one bracketed variable.
#ifndef HALIBUT_SUPPORT_ROOTS_H
#define HALIBUT_SUPPORT_ROOTS_H

#include <cmath>

namespace halibut {

struct Probe {
  double at;
  double value;
};

// Where `function` crosses zero between two probes of opposite sign, by the Illinois method.
// `function` was last called at the point returned. At a jump, that point is the jump.
template <typename Function>
double find_root(Function function, Probe kept, Probe latest, double tolerance) {
  constexpr int kSecantSteps = 30;  // bisection then finishes what a jump or a flat tail holds up
  constexpr int kMostSteps = 130;
  for (int step = 0; step < kMostSteps; ++step) {
    const double share = step < kSecantSteps ? kept.value / (kept.value - latest.value) : 0.5;
    const double at = kept.at + share * (latest.at - kept.at);
    const Probe next{at, function(at)};
    if ((next.value < 0) == (latest.value < 0)) {
      kept.value /= 2;
    } else {
      kept = latest;
    }
    latest = next;
    if (!(std::abs(next.value) > tolerance) || std::abs(at - kept.at) <= 1e-15 * at) break;
  }
  return latest.at;
}

// The top of a function with one peak between `low` and `high`, by golden sections. Ties go to the
// lower side, since yield is level at zero beyond a collapse.
template <typename Function>
double find_peak(Function function, double low, double high) {
  constexpr double kGolden = 0.6180339887498949;
  constexpr int kSteps = 40;  // narrows the bracket to 4e-9 of its width
  const auto probe = [&](double at) { return Probe{at, function(at)}; };
  Probe left = probe(high - kGolden * (high - low));
  Probe right = probe(low + kGolden * (high - low));
  for (int step = 0; step < kSteps; ++step) {
    if (right.value > left.value) {
      low = left.at;
      left = right;
      right = probe(low + kGolden * (high - low));
    } else {
      high = right.at;
      right = left;
      left = probe(high - kGolden * (high - low));
    }
  }
  return left.at;
}

}  // namespace halibut

#endif  // HALIBUT_SUPPORT_ROOTS_H
