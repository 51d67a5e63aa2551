// Text to doubles, correctly rounded. The parsers of R and readr can be off in the last bit, and a
// model read back from a file would then not repeat its runs.
#include <Rcpp/Lightest>

#include <cstdlib>

// R has checked that each string is a number with a decimal point, or NA.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_parse_numbers(const Rcpp::CharacterVector& text) {
  Rcpp::NumericVector numbers(text.size());
  for (R_xlen_t i = 0; i < text.size(); ++i) {
    SEXP cell = STRING_ELT(text, i);
    numbers[i] = cell == NA_STRING ? NA_REAL : std::strtod(CHAR(cell), nullptr);
  }
  return numbers;
}
