// Finds the cells in use in the XML of an xlsx worksheet (ECMA-376, part 1, 18.3), without reading
// their values. The library that reads the values needs to be told where they lie, and takes an
// error such as #REF! for an empty cell.
#pragma once

#include <cstddef>
#include <string_view>

#include "text/xml.h"

namespace halibut {

struct SheetCell {
  int row = 0;
  int column = 0;
  // It shows an error, or is a formula that was saved without its result.
  bool broken = false;
  std::string_view value;
};

// The number that at most nine digits give, or 0 if the text is anything else.
inline int row_number(std::string_view digits) {
  if (digits.size() > 9) return 0;
  int number = 0;
  for (const char digit : digits) {
    if (digit < '0' || digit > '9') return 0;
    number = 10 * number + (digit - '0');
  }
  return number;
}

// From an address such as "AB12". A part that is wrong gives 0.
inline void move_to(std::string_view address, SheetCell& cell) {
  cell.column = 0;
  std::size_t at = 0;
  for (; at < 3 && at < address.size() && address[at] >= 'A' && address[at] <= 'Z'; ++at) {
    cell.column = 26 * cell.column + (address[at] - 'A' + 1);
  }
  cell.row = row_number(address.substr(at));
}

// Whether the element whose opening tag ends at `position` holds nothing.
inline bool is_empty_element(std::string_view xml, std::size_t position) {
  const std::size_t content = xml.find_first_not_of(" \t\r\n", position);
  return content == std::string_view::npos || xml.substr(content, 2) == "</";
}

// Reads a cell from after its opening tag to its end. False if it lacks the text that its type
// promises, on which readxl crashes.
inline bool read_cell(std::string_view xml, std::size_t& position, std::string_view type,
                      SheetCell& cell) {
  const bool inline_text = type.substr(0, 9) == "inlineStr";
  bool sound = type != "s" && !inline_text;
  bool formula = false;
  cell.value = {};
  XmlTag tag;
  for (int depth = 1; depth > 0 && next_tag(xml, position, tag);) {
    if (depth == 1 && tag.opens) {
      sound = sound || tag.name == (inline_text ? "is" : "v");
      formula = formula || tag.name == "f";
      if (tag.name == "v" && !tag.closes) {
        cell.value = xml.substr(position, xml.find('<', position) - position);
      }
    }
    depth += static_cast<int>(tag.opens) - static_cast<int>(tag.closes);
  }
  // A formula that gives empty text has a type for text, and an empty value.
  cell.broken = type == "e" || (formula && cell.value.empty() && type != "str" && !inline_text);
  return sound;
}

// Calls visit(cell) for each cell that holds something. A row or cell without an address follows
// the one before. False if a cell or its address is damaged, or the rows are out of order.
template <typename Visit>
bool find_cells(std::string_view xml, Visit visit) {
  SheetCell cell;
  XmlTag tag;
  int last_row = 1;
  bool in_data = false;
  for (std::size_t position = 0; next_tag(xml, position, tag);) {
    if (tag.name == "sheetData") in_data = true;
    if (!in_data || !tag.opens) continue;
    if (tag.name == "row") {
      const std::string_view number = attribute(tag, "r");
      cell.row = number.empty() ? cell.row + 1 : row_number(number);
      cell.column = 0;
    } else if (tag.name == "c") {
      const std::string_view address = attribute(tag, "r");
      ++cell.column;
      if (!address.empty()) move_to(address, cell);
      if (tag.closes || is_empty_element(xml, position)) continue;
      if (!read_cell(xml, position, attribute(tag, "t"), cell)) return false;
      if (cell.column == 0 || cell.row < last_row) return false;
      last_row = cell.row;
      visit(cell);
    }
  }
  return true;
}

}  // namespace halibut
