#include "charter/spread.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace halibut::charter {
namespace {

// The quantile at `position` among the sorted values, counted from 0. It is sought among the
// values up to `guess` if there are enough of them, which spares most of the selection.
double lower_quantile(const std::vector<double>& values, double position, double guess) {
  const auto rank = static_cast<std::ptrdiff_t>(position);
  std::vector<double> tail(values.size());
  std::size_t size = 0;
  for (const double value : values) {
    tail[size] = value;
    size += static_cast<std::size_t>(value <= guess);
  }
  tail.resize(size);
  if (static_cast<std::ptrdiff_t>(size) < rank + 2) tail = values;
  const auto at = tail.begin() + rank;
  std::nth_element(tail.begin(), at, tail.end());
  if (at + 1 == tail.end()) return *at;
  return *at +
         (position - static_cast<double>(rank)) * (*std::min_element(at + 1, tail.end()) - *at);
}

}  // namespace

Spread spread_of(const double* values, std::size_t count, double level) {
  std::vector<double> finite(values, values + count);
  finite.erase(
      std::remove_if(finite.begin(), finite.end(), [](double x) { return !std::isfinite(x); }),
      finite.end());
  const double none = std::numeric_limits<double>::quiet_NaN();
  if (finite.size() < 2) return {none, none, none, finite.size()};
  // Sums about the first value, which is near enough to the mean to keep their digits.
  double sum = 0;
  double squares = 0;
  for (const double value : finite) {
    sum += value - finite[0];
    squares += (value - finite[0]) * (value - finite[0]);
  }
  const auto size = static_cast<double>(finite.size());
  const double mean = finite[0] + sum / size;
  const double error = std::sqrt(std::max(0.0, squares - sum * sum / size) / (size - 1));
  const double position = (size - 1) * (1 - level) / 2;
  const double reach = 1.4 * error;
  const double lower = lower_quantile(finite, position, mean - reach);
  for (double& value : finite) value = -value;
  return {error, lower, -lower_quantile(finite, position, -mean - reach), finite.size()};
}

}  // namespace halibut::charter
