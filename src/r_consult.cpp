// The yearly call to a rule in R, for many replicates at once. See also R/policy-consult.R.
#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "r_policy.h"

namespace halibut {
namespace {

LoopManager& manager_at(const Waiting& waiting, std::size_t index) {
  return static_cast<LoopManager&>(*waiting.managers[index]);
}

// A column for each named channel, with a row for each area of each replicate. A value for all
// areas is repeated.
Rcpp::List observed_columns(const Channels& channels, const Waiting& waiting) {
  const std::size_t count = waiting.managers.size();
  std::vector<double> values(channels.size() * count);
  for (std::size_t index = 0; index < count; ++index) {
    manager_at(waiting, index).report(&values[index * channels.size()]);
  }
  Rcpp::List columns;
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    const Label& label = channels.labels()[channel];
    if (label.area != Label::kAll && label.area > 0) continue;
    Rcpp::NumericVector column(static_cast<R_xlen_t>(count * channels.areas()));
    double* next = column.begin();
    for (std::size_t index = 0; index < count; ++index) {
      for (std::size_t area = 0; area < channels.areas(); ++area) {
        const double value =
            values[index * channels.size() + channel + (label.area == 0 ? area : 0)];
        *next++ = std::isnan(value) ? NA_REAL : value;
      }
    }
    columns.push_back(column, label.name);
  }
  return columns;
}

// The answer may hold `tcey` by replicate, and `catch` and `f` by fleet, area and replicate.
void pass_on(const Rcpp::List& answer, const Waiting& waiting) {
  const std::size_t count = waiting.managers.size();
  if (has_field(answer, "tcey")) {
    const auto totals = field<std::vector<double>>(answer, "tcey");
    for (std::size_t index = 0; index < count; ++index) {
      manager_at(waiting, index).advice().tcey = totals.at(index);
    }
  }
  if (!has_field(answer, "catch")) return;
  const std::vector<Order> orders = read_orders(answer);
  const std::size_t slots = manager_at(waiting, 0).advice().orders.size();
  if (orders.size() != slots * count) throw std::logic_error("A rule's orders are incomplete.");
  for (std::size_t index = 0; index < count; ++index) {
    std::copy_n(&orders[index * slots], slots, manager_at(waiting, index).advice().orders.begin());
  }
}

}  // namespace

void consult_in_r(LoopPolicy& policy, const Rcpp::Function& consult) {
  policy.after_assessing = [&channels = policy.observed(), consult](const Waiting& waiting) {
    pass_on(
        consult(waiting.year + 1, waiting.first_replicate + 1, observed_columns(channels, waiting)),
        waiting);
  };
}

}  // namespace halibut
