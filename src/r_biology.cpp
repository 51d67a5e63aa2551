// The schedule builders, most of which go element by element over vectors of one length.
#include <Rcpp/Lightest>

#include "biology/curves.h"
#include "biology/growth.h"
#include "biology/recruit_shares.h"
#include "biology/retention.h"

using Rcpp::NumericVector;

namespace {

template <typename Function>
NumericVector each(R_xlen_t count, Function function) {
  NumericVector values(count);
  for (R_xlen_t i = 0; i < count; ++i) values[i] = function(i);
  return values;
}

}  // namespace

// [[Rcpp::export(rng = false)]]
NumericVector core_von_bertalanffy(NumericVector age, NumericVector linf, NumericVector k,
                                   NumericVector t0) {
  return each(age.size(),
              [&](R_xlen_t i) { return halibut::von_bertalanffy(age[i], linf[i], k[i], t0[i]); });
}

// [[Rcpp::export(rng = false)]]
NumericVector core_weight_at_length(NumericVector length, NumericVector a, NumericVector b) {
  return each(length.size(), [&](R_xlen_t i) {
    return halibut::LengthWeight{a[i], b[i]}.weight(length[i]);
  });
}

// [[Rcpp::export(rng = false)]]
NumericVector core_length_at_weight(NumericVector weight, NumericVector a, NumericVector b) {
  return each(weight.size(), [&](R_xlen_t i) {
    return halibut::LengthWeight{a[i], b[i]}.length(weight[i]);
  });
}

// [[Rcpp::export(rng = false)]]
NumericVector core_logistic(NumericVector x, NumericVector midpoint, NumericVector slope) {
  return each(x.size(), [&](R_xlen_t i) { return halibut::logistic(x[i], midpoint[i], slope[i]); });
}

// [[Rcpp::export(rng = false)]]
NumericVector core_ramp(NumericVector x, NumericVector from, NumericVector to) {
  return each(x.size(), [&](R_xlen_t i) { return halibut::ramp(x[i], from[i], to[i]); });
}

// [[Rcpp::export(rng = false)]]
NumericVector core_knots(NumericVector at, std::vector<double> x, std::vector<double> y) {
  const halibut::Knots knots{std::move(x), std::move(y)};
  return each(at.size(), [&](R_xlen_t i) { return knots(at[i]); });
}

// [[Rcpp::export(rng = false)]]
NumericVector core_retention(NumericVector length, NumericVector limit, NumericVector cv,
                             NumericVector b, bool by_weight) {
  return each(length.size(), [&](R_xlen_t i) {
    const halibut::Retention kept = halibut::size_limit_retention(length[i], limit[i], cv[i], b[i]);
    return by_weight ? kept.by_weight : kept.by_number;
  });
}

// [[Rcpp::export(rng = false)]]
std::vector<double> core_share_centres(const std::vector<double>& means, double sigma) {
  return halibut::share_centres(means, sigma);
}
