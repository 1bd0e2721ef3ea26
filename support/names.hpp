#pragma once

#include "support/errors.hpp"

#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace fastalign {

/// Returns the Levenshtein distance. Once that is certain to reach `bound`, it may stop early and
/// return any value of at least `bound`.
size_t edit_distance(std::string_view a, std::string_view b, size_t bound);

/// Returns a hint such as ". The nearest is 'damping'", or an empty string if no name is close.
std::string nearest_hint(std::string_view name, const std::vector<std::string_view>& names);

/// Returns the index of `name` among strings, or among rows that each have a `name`. If it is
/// absent, throws an InputError that lists the valid names.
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
