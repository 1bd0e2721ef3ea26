#include "support/text/numbers.hpp"

#include "support/text/strings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

namespace fastalign {
namespace {

constexpr std::string_view kMinusSign = "\xE2\x88\x92";

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument) return std::nullopt;
  if (const auto read = static_cast<size_t>(end - text.data()); read < text.size()) {
    // Fortran writes exponents with a D, as in 0.15D+01. That is accepted only after a decimal
    // point, since text such as 1D2 is more likely a node label.
    if ((*end != 'D' && *end != 'd') || text.find('.') > read ||
        !parse_integer(text.substr(read + (starts_with(text.substr(read + 1), "+") ? 2 : 1))) ||
        text.find_first_of("eE") != std::string_view::npos) {
      return std::nullopt;
    }
    return parse_plain(std::string(text).replace(read, 1, "e"));
  }
  if (error == std::errc()) return value;
  const bool tiny = lower_case(text).find("e-") != std::string::npos;
  return tiny ? 0 : HUGE_VAL;
}

/// True for digits in groups of three, such as 12,345,678, but not for 0,123 or 1,23.
bool is_grouped(std::string_view whole, char separator) {
  if (whole.size() % 4 == 0 || whole.front() == '0') return false;
  for (size_t k = 0; k < whole.size(); ++k) {
    const bool digit = whole[k] >= '0' && whole[k] <= '9';
    if ((whole.size() - k) % 4 == 0 ? whole[k] != separator : !digit) return false;
  }
  return true;
}

/// Replaces each no-break space with `separator`, since French and other locales group thousands
/// with such spaces.
std::string with_spaces_as(char separator, std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const size_t space = starts_with(text, "\xC2\xA0")       ? 2
                         : starts_with(text, "\xE2\x80\xAF") ? 3
                                                             : 0;
    result += space > 0 ? separator : text.front();
    text.remove_prefix(std::max<size_t>(space, 1));
  }
  return result;
}

std::optional<double> parse_unsigned(std::string_view text, char mark) {
  if (starts_with(text, "-")) return std::nullopt;
  const char separator = mark == '.' ? ',' : '.';
  const bool separated = text.find(separator) != std::string_view::npos;
  if (mark == '.' && !separated && is_ascii(text)) return parse_plain(text);
  const std::string grouped = separated ? std::string(text) : with_spaces_as(separator, text);
  text = grouped;
  std::string plain = grouped;
  if (const size_t last = text.rfind(separator); last != std::string_view::npos) {
    const std::string_view whole = text.substr(0, text.find(mark));
    if (last >= whole.size() || !is_grouped(whole, separator)) return std::nullopt;
    plain.erase(std::remove(plain.begin(), plain.end(), separator), plain.end());
  }
  std::replace(plain.begin(), plain.end(), mark, '.');
  return parse_plain(plain);
}

}  // namespace

std::optional<double> parse_number(std::string_view text, char mark) {
  for (const std::string_view minus : {std::string_view("-"), kMinusSign}) {
    if (!starts_with(text, minus)) continue;
    const std::optional<double> size = parse_unsigned(text.substr(minus.size()), mark);
    return size ? std::optional(-*size) : std::nullopt;
  }
  return parse_unsigned(text.substr(starts_with(text, "+") ? 1 : 0), mark);
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::int64_t whole_number_at(const std::string& path, size_t line, std::string_view cell,
                             std::string_view what, std::int64_t least, std::int64_t most) {
  const std::optional<std::int64_t> value = parse_integer(cell);
  if (value && *value >= least && *value <= most) return *value;
  fail_at(path, line,
          fmt::format("{} is {}, but must be a whole number from {} to {}", what, shown(cell),
                      least, most));
}

}  // namespace fastalign
