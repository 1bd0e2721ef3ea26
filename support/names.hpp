#pragma once

#include "support/errors.hpp"

#include <string>
#include <type_traits>

namespace fastalign {

/// The place of a name among names, or among rows that each have a `name`. Throws an InputError
/// that lists them.
template <class Rows>
std::size_t find_name(std::string_view name, const Rows& rows, std::string_view what) {
  std::string known;
  for (std::size_t place = 0; place < rows.size(); ++place) {
    std::string_view own;
    if constexpr (std::is_convertible_v<decltype(rows[0]), std::string_view>) {
      own = rows[place];
    } else {
      own = rows[place].name;
    }
    if (own == name) return place;
    known.append(place == 0 ? "" : ", ").append(own);
  }
  throw InputError("unknown " + std::string(what) + " '" + std::string(name) + "': choose from " +
                   known);
}

}  // namespace fastalign
