// Delimited text to columns of strings. `text` is one string in UTF-8.
#include <Rcpp/Lightest>

#include <string>
#include <string_view>

#include "text/cells.h"

namespace {

std::string_view view_of(const Rcpp::CharacterVector& text) { return CHAR(STRING_ELT(text, 0)); }

halibut::TextShape shape_of(std::string_view text, char delimiter) {
  return halibut::split_cells(text, delimiter, [](std::size_t, std::size_t, std::string_view) {});
}

}  // namespace

// Lets R refuse a damaged or oversized table before anything is allocated for it.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_text_shape(const Rcpp::CharacterVector& text, const std::string& delimiter) {
  const halibut::TextShape shape = shape_of(view_of(text), delimiter.at(0));
  return Rcpp::List::create(Rcpp::Named("rows") = static_cast<double>(shape.rows),
                            Rcpp::Named("columns") = static_cast<double>(shape.columns),
                            Rcpp::Named("open_quote") = shape.open_quote);
}

// Blank cells, and those that a short row lacks, are NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_split_cells(const Rcpp::CharacterVector& text, const std::string& delimiter) {
  const halibut::TextShape shape = shape_of(view_of(text), delimiter.at(0));
  if (shape.open_quote) Rcpp::stop("A quote does not close with its cell.");
  Rcpp::List columns(static_cast<R_xlen_t>(shape.columns));
  for (R_xlen_t column = 0; column < columns.size(); ++column) {
    columns[column] = Rcpp::CharacterVector(static_cast<R_xlen_t>(shape.rows), NA_STRING);
  }
  const auto store = [&](std::size_t row, std::size_t column, std::string_view cell) {
    SET_STRING_ELT(VECTOR_ELT(columns, static_cast<R_xlen_t>(column)), static_cast<R_xlen_t>(row),
                   Rf_mkCharLenCE(cell.data(), static_cast<int>(cell.size()), CE_UTF8));
  };
  halibut::split_cells(view_of(text), delimiter.at(0), store);
  return columns;
}
