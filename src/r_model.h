// The way from R's plain lists into the core. R/model-spec.R builds and checks them.
#ifndef HALIBUT_R_MODEL_H
#define HALIBUT_R_MODEL_H

#include <Rcpp/Lightest>

#include "dynamics/model.h"
#include "r_fields.h"

namespace halibut {

Model read_model_spec(const Rcpp::List& spec);

// R holds cells by age, then sex, then row, without padding.
Rows read_rows(const double* values, std::size_t count, const Shape& shape);
Rcpp::NumericVector write_rows(const Rows& rows, std::size_t count, const Shape& shape);

inline Variation read_variation(const Rcpp::List& spec) {
  return {field<double>(spec, "sigma"), field<double>(spec, "rho")};
}

}  // namespace halibut

#endif  // HALIBUT_R_MODEL_H
