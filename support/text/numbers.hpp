#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fastalign {

/// Parses all of `text` as a number, whatever the locale. `mark` is the decimal mark, '.' or ','.
/// The other mark, or a no-break space, may group thousands. "nan" and "inf" are accepted, and a
/// number that overflows becomes infinite.
std::optional<double> parse_number(std::string_view text, char mark = '.');

/// Parses a number in a format that has neither decimal commas nor thousands separators.
inline std::optional<double> parse_plain_number(std::string_view text) {
  return text.find(',') == std::string_view::npos ? parse_number(text) : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view text);

/// Parses an integer from `least` to `most`. Otherwise throws an InputError that names the path and
/// the line, and calls the cell `what`.
std::int64_t whole_number_at(const std::string& path, size_t line, std::string_view cell,
                             std::string_view what, std::int64_t least, std::int64_t most);

/// True if the text is a number with either a point or a comma as its decimal mark.
inline bool is_number(std::string_view text) {
  return parse_number(text, '.') || parse_number(text, ',');
}

/// True for a number with a decimal mark, which is far more often a weight than a label.
inline bool is_fraction(std::string_view text) {
  return text.find_first_of(".,") != std::string_view::npos && is_number(text);
}

}  // namespace fastalign
