// Jobs on numbers that R does too slowly or not exactly.
#include <Rcpp/Lightest>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <stdexcept>
#include <vector>

// Text to doubles, correctly rounded. The parsers of R and readr can be off in the last bit, and a
// model read back from a file would then not repeat its runs. R has checked that each string is a
// number with a decimal point, or NA.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_parse_numbers(const Rcpp::CharacterVector& text) {
  Rcpp::NumericVector numbers(text.size());
  for (R_xlen_t i = 0; i < text.size(); ++i) {
    SEXP cell = STRING_ELT(text, i);
    numbers[i] = cell == NA_STRING ? NA_REAL : std::strtod(CHAR(cell), nullptr);
  }
  return numbers;
}

// The quantiles of each row, as stats::quantile() gives them by default; NA for a row with any NA.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericMatrix core_row_quantiles(const Rcpp::NumericMatrix& values,
                                       const std::vector<double>& probabilities) {
  Rcpp::NumericMatrix quantiles(values.nrow(), static_cast<int>(probabilities.size()));
  std::vector<double> own(values.ncol());
  for (int row = 0; row < values.nrow(); ++row) {
    for (std::size_t column = 0; column < own.size(); ++column) own[column] = values(row, column);
    const bool is_known = !own.empty() && std::none_of(own.begin(), own.end(), [](double value) {
      return std::isnan(value);
    });
    auto unsorted = own.begin();
    for (std::size_t index = 0; index < probabilities.size(); ++index) {
      quantiles(row, index) = NA_REAL;
      if (!is_known) continue;
      const double position = probabilities[index] * static_cast<double>(own.size() - 1);
      const auto below = own.begin() + static_cast<std::ptrdiff_t>(position);
      std::nth_element(below < unsorted ? own.begin() : unsorted, below, own.end());
      unsorted = below;
      const double weight = position - std::floor(position);
      const double above = weight > 0 ? *std::min_element(below + 1, own.end()) : *below;
      quantiles(row, index) = above == *below ? above : (1 - weight) * *below + weight * above;
    }
  }
  return quantiles;
}

// The sum of some `rows`, counted from 1, in each column; NA if there are none or one is NA. If
// `unless_zero` names a row for each, an NA counts as 0 where that row is 0.
// [[Rcpp::export(rng = false)]]
Rcpp::NumericVector core_sum_rows(const Rcpp::NumericMatrix& values, const std::vector<int>& rows,
                                  const std::vector<int>& unless_zero) {
  const auto is_outside = [&](int row) { return row < 1 || row > values.nrow(); };
  if (std::any_of(rows.begin(), rows.end(), is_outside) ||
      std::any_of(unless_zero.begin(), unless_zero.end(), is_outside)) {
    throw std::invalid_argument("This run is damaged: its series lack some rows.");
  }
  Rcpp::NumericVector sums(Rcpp::no_init(values.ncol()));
  const double* column = values.begin();
  const int height = values.nrow();
  for (double& sum : sums) {
    sum = 0;
    for (std::size_t index = 0; index < rows.size(); ++index) {
      const double value = column[rows[index] - 1];
      const bool is_idle =
          std::isnan(value) && index < unless_zero.size() && column[unless_zero[index] - 1] == 0;
      if (!is_idle) sum += value;
    }
    if (rows.empty() || std::isnan(sum)) sum = NA_REAL;
    column += height;
  }
  return sums;
}
