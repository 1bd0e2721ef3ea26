#include "io/tables/cell_formats.hpp"

#include "io/containers/xml.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <fmt/chrono.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>

namespace fastalign {
namespace {

/// Returns a format code equivalent to a built-in format, which ECMA-376 identifies only by number.
std::string built_in_code(int id) {
  const bool is_time = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                       (id >= 50 && id <= 58);
  return is_time ? "d" : id == 2 ? "0.00" : "";
}

std::string iso_time(double days, bool counts_from_1904) {
  constexpr double kSecondsPerDay = 86'400;
  const double days_to_1970 = counts_from_1904 ? 24'107 : 25'569;
  const std::tm time =
      fmt::gmtime(static_cast<std::time_t>(std::llround((days - days_to_1970) * kSecondsPerDay)));
  if (days < 1) return fmt::format("{:%H:%M:%S}", time);
  return days == std::floor(days) ? fmt::format("{:%Y-%m-%d}", time)
                                  : fmt::format("{:%Y-%m-%d %H:%M:%S}", time);
}

}  // namespace

CellFormats::CellFormats(pugi::xml_node styles, bool counts_from_1904)
    : counts_from_1904_(counts_from_1904) {
  std::map<int, Style> own;
  for (const pugi::xml_node format : child_of(styles, "numFmts"))
    own[format.attribute("numFmtId").as_int()] = style_of(format.attribute("formatCode").value());
  for (const pugi::xml_node style : child_of(styles, "cellXfs")) {
    if (tag_of(style) != "xf") continue;
    const int id = style.attribute("numFmtId").as_int();
    styles_.push_back(own.count(id) > 0 ? own[id] : style_of(built_in_code(id)));
  }
}

CellFormats::Style CellFormats::style_of(std::string_view code) {
  constexpr size_t kMostPadding = 30;
  // A format code has sections separated by semicolons. Only the first, for positive numbers, is
  // used, and its quoted text, colours and escapes are skipped.
  std::string marks;
  for (size_t k = 0; k < code.size() && code[k] != ';'; ++k) {
    if (code[k] == '"' || code[k] == '[') {
      k = std::min(code.find(code[k] == '"' ? '"' : ']', k + 1), code.size());
    } else if (code[k] == '\\' || code[k] == '_' || code[k] == '*') {
      ++k;
    } else {
      marks += code[k];
    }
  }
  if (lower_case(marks).find_first_of("dmyhs") != std::string::npos) return {true};
  if (marks.find_first_not_of("0.") != std::string::npos || marks.size() > kMostPadding) return {};
  const size_t point = std::min(marks.find('.'), marks.size());
  return {false, point, marks.size() - std::min(point + 1, marks.size())};
}

std::string CellFormats::shown_number(const std::string& stored, size_t style) const {
  constexpr double kLastDay = 2'958'466;
  const std::optional<double> number = parse_plain_number(stored);
  if (!number || !std::isfinite(*number)) return stored;
  const Style format = style < styles_.size() ? styles_[style] : Style{};
  if (format.is_time && *number >= 0 && *number < kLastDay)
    return iso_time(*number, counts_from_1904_);
  // A workbook stores 17 digits, and shows at most 15.
  std::string text = parse_integer(stored) ? stored : fmt::format("{:.15g}", *number);
  if (text.find('e') != std::string::npos) return text;
  const size_t sign = starts_with(text, "-") ? 1 : 0;
  const size_t point = std::min(text.find('.'), text.size());
  if (format.decimals > 0) {
    if (point == text.size()) text += '.';
    text.resize(std::max(text.size(), point + 1 + format.decimals), '0');
  }
  return text.insert(sign, format.digits - std::min(format.digits, point - sign), '0');
}

std::string without_cell_escapes(std::string_view text) {
  constexpr size_t kEscapeLength = 7;
  std::string plain;
  while (!text.empty()) {
    std::uint16_t code = 0;
    if (text.size() < kEscapeLength || !starts_with(text, "_x") || text[6] != '_' ||
        std::from_chars(&text[2], &text[6], code, 16).ptr != &text[6] || code == 0 ||
        !utf8proc_codepoint_valid(code)) {
      plain += text.front();
      text.remove_prefix(1);
      continue;
    }
    text.remove_prefix(kEscapeLength);
    if (code == '\r' && (text.empty() || text.front() == '\n')) continue;
    std::array<utf8proc_uint8_t, 4> bytes{};
    plain.append(bytes.begin(),
                 bytes.begin() + utf8proc_encode_char(code == '\r' ? '\n' : code, bytes.data()));
  }
  return plain;
}

}  // namespace fastalign
