#pragma once

#include "support/errors.hpp"

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace fastalign {

/// Levenshtein's, or any value from `bound` up once it is clear that it reaches that.
size_t edit_distance(std::string_view a, std::string_view b, size_t bound);

/// Such as ". The nearest is 'damping'", or nothing if no name is near.
std::string nearest_hint(std::string_view name, const std::vector<std::string_view>& names);

/// The place of a name among names, or among rows that each have a `name`. Throws an InputError
/// that lists them.
template <class Rows>
std::size_t find_name(std::string_view name, const Rows& rows, std::string_view what) {
  std::string known;
  std::vector<std::string_view> names;
  for (std::size_t place = 0; place < rows.size(); ++place) {
    std::string_view own;
    if constexpr (std::is_convertible_v<decltype(rows[0]), std::string_view>) {
      own = rows[place];
    } else {
      own = rows[place].name;
    }
    if (own == name) return place;
    known.append(place == 0 ? "" : ", ").append(own);
    names.push_back(own);
  }
  throw InputError("unknown " + std::string(what) + " '" + std::string(name) + "': choose from " +
                   known + nearest_hint(name, names));
}

}  // namespace fastalign
