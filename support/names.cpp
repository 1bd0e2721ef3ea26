#include "support/names.hpp"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace fastalign {

size_t edit_distance(std::string_view a, std::string_view b, size_t bound) {
  if (std::max(a.size(), b.size()) - std::min(a.size(), b.size()) >= bound) return bound;
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    size_t diagonal = row[0]++;
    for (size_t j = 1; j <= b.size(); ++j) {
      const size_t replaced = diagonal + (c == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
    if (*std::min_element(row.begin(), row.end()) >= bound) return bound;
  }
  return row.back();
}

std::string nearest_hint(std::string_view name, const std::vector<std::string_view>& names) {
  std::string lower(name);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  std::string hint;
  size_t least = name.size() / 2 + 2;
  for (const std::string_view known : names) {
    const size_t distance = edit_distance(lower, known, least);
    if (distance >= least || distance >= std::max(name.size(), known.size())) continue;
    least = distance;
    hint = ". The nearest is '" + std::string(known) + "'";
  }
  return hint;
}

}  // namespace fastalign
