#include "charter/measures.h"

namespace halibut::charter {
namespace {

double largest_small_in(const SizeLimits& limits) {
  return std::min(limits.max_in, limits.lower_in);
}

// The largest legal second fish: a limit that falls in the slot acts as the foot of the slot.
double largest_second_in(const SizeLimits& limits) {
  if (limits.second_max_in >= limits.upper_in) return limits.second_max_in;
  return std::min(limits.second_max_in, largest_small_in(limits));
}

}  // namespace

std::vector<double> cuts_for(const std::vector<SizeLimits>& options) {
  std::vector<double> cuts{kNoLimit};
  for (const SizeLimits& limits : options) {
    cuts.insert(cuts.end(), {cut_below(limits.min_in), cut_above(largest_small_in(limits)),
                             cut_below(limits.upper_in), cut_above(largest_second_in(limits))});
  }
  std::sort(cuts.begin(), cuts.end());
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
  return cuts;
}

SizeRule::SizeRule(const SizeLimits& limits, const std::vector<double>& cuts,
                   const Weighing& weighing)
    : end_(cuts.size() - 1),
      highgrading_(limits.highgrading),
      has_max_(limits.max_in < kNoLimit),
      // A limit on the second fish that forbids nothing more has no effect.
      limits_second_(limits.second_max_in <
                     (limits.upper_in < kNoLimit ? kNoLimit : largest_small_in(limits))),
      second_hybrid_(limits.second_hybrid) {
  const auto position = [&](double cut) {
    return static_cast<std::size_t>(std::lower_bound(cuts.begin(), cuts.end(), cut) - cuts.begin());
  };
  small_from_ = position(cut_below(limits.min_in));
  small_to_ = position(cut_above(largest_small_in(limits)));
  large_from_ = std::max(small_to_, position(cut_below(limits.upper_in)));
  const std::size_t second_to = position(cut_above(largest_second_in(limits)));
  second_small_to_ = std::min(second_to, small_to_);
  second_large_to_ = std::max(second_to, large_from_);
  max_weight_ = has_max_ ? weighing(limits.max_in * kCmPerInch) : 0;
  second_weight_ = limits_second_ ? weighing(largest_second_in(limits) * kCmPerInch) : 0;
}

double share_over_annual_limit(const std::vector<double>& fish, const std::vector<double>& anglers,
                               double limit) {
  double kept = 0;
  double over = 0;
  for (std::size_t i = 0; i < fish.size(); ++i) {
    kept += anglers[i] * fish[i];
    over += anglers[i] * std::max(0.0, fish[i] - limit);
  }
  return over / kept;
}

}  // namespace halibut::charter
