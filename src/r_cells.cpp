// Delimited text to columns of strings, and the places of a worksheet's cells. `text` is one string
// in UTF-8. Rows and columns count from 1.
#include <Rcpp/Lightest>

#include <string>
#include <string_view>
#include <vector>

#include "text/cells.h"
#include "text/sheet.h"
#include "text/xml.h"

namespace {

std::string_view view_of(const Rcpp::CharacterVector& text) { return CHAR(STRING_ELT(text, 0)); }

// For each row or column from 0, its place among those that are `kept`, or -1.
std::vector<int> places_among(const std::vector<int>& kept) {
  std::vector<int> places(kept.empty() ? 0 : kept.back(), -1);
  for (std::size_t i = 0; i < kept.size(); ++i) places.at(kept[i] - 1) = static_cast<int>(i);
  return places;
}

}  // namespace

// The rows and columns in use, so that R can refuse a damaged or oversized table before anything is
// allocated for it. `open_quote` is the row of a quote that does not close, or 0.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_text_shape(const Rcpp::CharacterVector& text, const std::string& delimiter) {
  std::vector<int> rows;
  std::vector<bool> used;
  const auto note = [&](std::size_t row, std::size_t column, std::string_view) {
    const int number = static_cast<int>(row) + 1;
    if (rows.empty() || rows.back() != number) rows.push_back(number);
    if (column >= used.size()) used.resize(column + 1);
    used[column] = true;
  };
  const halibut::TextShape shape = halibut::split_cells(view_of(text), delimiter.at(0), note);
  std::vector<int> columns;
  for (std::size_t column = 0; column < used.size(); ++column) {
    if (used[column]) columns.push_back(static_cast<int>(column) + 1);
  }
  const int open_quote = shape.open_quote ? static_cast<int>(shape.rows) + 1 : 0;
  return Rcpp::List::create(Rcpp::Named("rows") = rows, Rcpp::Named("columns") = columns,
                            Rcpp::Named("open_quote") = open_quote);
}

// The cells in these rows and columns, each in rising order. Blank cells, and those that a short
// row lacks, are NA.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_split_cells(const Rcpp::CharacterVector& text, const std::string& delimiter,
                            const std::vector<int>& rows, const std::vector<int>& columns) {
  const std::vector<int> down = places_among(rows);
  const std::vector<int> across = places_among(columns);
  Rcpp::List cells(static_cast<R_xlen_t>(columns.size()));
  for (R_xlen_t column = 0; column < cells.size(); ++column) {
    cells[column] = Rcpp::CharacterVector(static_cast<R_xlen_t>(rows.size()), NA_STRING);
  }
  const auto store = [&](std::size_t row, std::size_t column, std::string_view cell) {
    if (row >= down.size() || column >= across.size()) return;
    if (down[row] < 0 || across[column] < 0) return;
    SET_STRING_ELT(VECTOR_ELT(cells, across[column]), down[row],
                   Rf_mkCharLenCE(cell.data(), static_cast<int>(cell.size()), CE_UTF8));
  };
  if (halibut::split_cells(view_of(text), delimiter.at(0), store).open_quote) {
    Rcpp::stop("A quote does not close with its cell.");
  }
  return cells;
}

// [[Rcpp::export(rng = false)]]
bool core_is_whole_xml(const Rcpp::CharacterVector& text) {
  return halibut::is_whole_xml(view_of(text));
}

// The `row` and `column` of each cell in use. `broken` has the positions among them of errors and
// of formulas without results, and `shown` has what each of those shows.
// [[Rcpp::export(rng = false)]]
Rcpp::List core_sheet_cells(const Rcpp::CharacterVector& text) {
  std::vector<int> rows;
  std::vector<int> columns;
  std::vector<int> broken;
  std::vector<std::string> shown;
  const bool sound = halibut::find_cells(view_of(text), [&](const halibut::SheetCell& cell) {
    rows.push_back(cell.row);
    columns.push_back(cell.column);
    if (!cell.broken) return;
    broken.push_back(static_cast<int>(rows.size()));
    shown.emplace_back(cell.value);
  });
  if (!sound) Rcpp::stop("A sheet's cells are damaged.");
  return Rcpp::List::create(Rcpp::Named("row") = rows, Rcpp::Named("column") = columns,
                            Rcpp::Named("broken") = broken, Rcpp::Named("shown") = shown);
}
