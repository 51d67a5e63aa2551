// The one way to read a field of a list from R.
#ifndef HALIBUT_R_FIELDS_H
#define HALIBUT_R_FIELDS_H

#include <Rcpp/Lightest>

#include <cstddef>
#include <initializer_list>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace halibut {

using Numbers = std::vector<double>;

template <typename T>
T field(const Rcpp::List& list, const char* name) {
  return Rcpp::as<T>(list[name]);
}

inline bool has_field(const Rcpp::List& list, const char* name) {
  return list.containsElementNamed(name) && Rf_xlength(list[name]) > 0;
}

// R counts from 1.
inline std::size_t position_field(const Rcpp::List& list, const char* name) {
  return field<std::size_t>(list, name) - 1;
}

// Kinds cross by name.
template <typename Kind>
Kind kind_named(const std::string& given,
                std::initializer_list<std::pair<const char*, Kind>> kinds) {
  for (const auto& [name, kind] : kinds) {
    if (given == name) return kind;
  }
  throw std::invalid_argument("The core knows no kind called \"" + given + "\".");
}

template <typename Kind>
Kind kind_field(const Rcpp::List& list, const char* name,
                std::initializer_list<std::pair<const char*, Kind>> kinds) {
  return kind_named(field<std::string>(list, name), kinds);
}

}  // namespace halibut

#endif  // HALIBUT_R_FIELDS_H
