#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace fastalign {

/// All of `text` as a number, whatever the locale. `mark` is the decimal mark, '.' or ',', and the
/// other, or a no-break space, may group thousands. "nan" and "inf" are numbers, as is one too
/// large, which is infinite.
std::optional<double> parse_number(std::string_view text, char mark = '.');

/// For formats that have neither decimal commas nor thousands separators.
inline std::optional<double> parse_plain_number(std::string_view text) {
  return text.find(',') == std::string_view::npos ? parse_number(text) : std::nullopt;
}

std::optional<std::int64_t> parse_integer(std::string_view text);

/// Throws an InputError at that line, which calls the cell `what`, unless it is within the bounds.
std::int64_t whole_number_at(const std::string& path, size_t line, std::string_view cell,
                             std::string_view what, std::int64_t least, std::int64_t most);

/// Under either decimal mark.
inline bool is_number(std::string_view text) {
  return parse_number(text, '.') || parse_number(text, ',');
}

/// A number with a decimal mark, which is far more often a weight than a label.
inline bool is_fraction(std::string_view text) {
  return text.find_first_of(".,") != std::string_view::npos && is_number(text);
}

}  // namespace fastalign
