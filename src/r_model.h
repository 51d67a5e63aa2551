// The way from R's plain lists into the core. R/model-spec.R builds and checks them.
#ifndef HALIBUT_R_MODEL_H
#define HALIBUT_R_MODEL_H

#include <vector>

#include "r_fields.h"
#include "simulation/ensemble.h"

namespace halibut {

// The model in its first year, before any past. The spec may hold a `draw` to vary it by.
Model read_model_spec(const Rcpp::List& spec);

// The same as an ensemble of one stock, whose `draw` may hold many members.
Ensemble read_drawn_models(const Rcpp::List& spec);

// A model with the calendar of a run, taken through its past.
void read_stock(const Rcpp::List& spec, Stock& stock);

// The ensemble points into `spec`, which must outlive it.
Ensemble read_ensemble(const Rcpp::List& spec);

std::vector<Draw> read_draws(const Rcpp::List& table);

// From the vectors `catch` and `f`, in which NA means none.
std::vector<Order> read_orders(const Rcpp::List& spec);
RelativeRates read_relative_rates(const Rcpp::List& spec);
StockRecruitCurve::Kind read_curve_kind(const Rcpp::List& spec, const char* name);

// R holds cells by age, then sex, then row, without padding. This reads the `block`-th run of
// `count` rows in one of the list's arrays.
Rows read_rows(const Rcpp::List& list, const char* name, std::size_t block, std::size_t count,
               const Shape& shape);
Rcpp::NumericVector write_rows(const Rows& rows, std::size_t count, const Shape& shape);

inline Variation read_variation(const Rcpp::List& spec) {
  return {field<double>(spec, "sigma"), field<double>(spec, "rho")};
}

}  // namespace halibut

#endif  // HALIBUT_R_MODEL_H
