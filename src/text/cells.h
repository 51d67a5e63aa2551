// The package's one parser of delimited text. It follows RFC 4180, and also takes two things that
// real files have and on which readr and scan() lose cells: rows of unequal length, and a quote
// inside a bare cell, such as an inch mark.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace halibut {

struct TextShape {
  std::size_t rows = 0;
  // Reading stopped in the row after the last, at a quote that does not close with its cell.
  bool open_quote = false;
};

inline std::string_view trim_blanks(std::string_view cell) {
  constexpr std::string_view blanks = " \t\n\v\f";
  const std::size_t first = cell.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return cell.substr(first, cell.find_last_not_of(blanks) - first + 1);
}

// Copies the cell whose opening quote is at `position`, with each doubled quote made single.
// Returns the position after the closing quote, or npos if there is none.
inline std::size_t unquote(std::string_view text, std::size_t position, std::string& cell) {
  cell.clear();
  while (true) {
    const std::size_t quote = text.find('"', position + 1);
    if (quote == std::string_view::npos) return quote;
    cell.append(text.substr(position + 1, quote - position - 1));
    position = quote + 1;
    if (position == text.size() || text[position] != '"') return position;
    cell.push_back('"');
  }
}

// Calls visit(row, column, cell) for each cell that is not blank. Lines end in '\n'.
template <typename Visit>
TextShape split_cells(std::string_view text, char delimiter, Visit visit) {
  const auto ends_cell = [&](std::size_t at) {
    return at >= text.size() || text[at] == delimiter || text[at] == '\n';
  };
  const auto after_spaces = [&](std::size_t at) {
    return std::min(text.find_first_not_of(' ', at), text.size());
  };
  TextShape shape;
  std::string unquoted;
  std::size_t column = 0;
  for (std::size_t position = 0; position < text.size() || column > 0; ++position) {
    const std::size_t start = position = after_spaces(position);
    std::string_view cell;
    if (start < text.size() && text[start] == '"') {
      const std::size_t closed = unquote(text, start, unquoted);
      position = after_spaces(closed);
      shape.open_quote = closed == std::string_view::npos || !ends_cell(position);
      if (shape.open_quote) return shape;
      cell = unquoted;
    } else {
      while (!ends_cell(position)) ++position;
      cell = text.substr(start, position - start);
    }
    cell = trim_blanks(cell);
    if (!cell.empty()) visit(shape.rows, column, cell);
    const bool ends_row = position == text.size() || text[position] == '\n';
    column = ends_row ? 0 : column + 1;
    if (ends_row) ++shape.rows;
  }
  return shape;
}

}  // namespace halibut
