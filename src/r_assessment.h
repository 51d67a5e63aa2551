// The way from R's description of an assessment into the core. R/assessment-data.R builds it.
#ifndef HALIBUT_R_ASSESSMENT_H
#define HALIBUT_R_ASSESSMENT_H

#include <Rcpp/Lightest>

#include "assessment/problem.h"

namespace halibut {

assessment::CatchEquation read_catch_equation(const Rcpp::List& spec);
assessment::Design::Initial read_initial(const Rcpp::List& spec);
// Without those two, which the loop may take from each true model.
assessment::Design read_assessment_design(const Rcpp::List& spec);
assessment::YearInputs read_assessment_inputs(const Rcpp::List& spec,
                                              const assessment::Design& design);
assessment::Problem read_assessment_problem(const Rcpp::List& spec);

}  // namespace halibut

#endif  // HALIBUT_R_ASSESSMENT_H
