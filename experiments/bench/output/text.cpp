#include "experiments/bench/output/text.hpp"

#include "support/errors.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

namespace fastalign::bench {

std::string tabulate(const std::vector<Line>& lines) {
  const auto length = [](const std::string& text) {
    return static_cast<size_t>(std::count_if(text.begin(), text.end(), [](char byte) {
      // UTF-8 continuation bytes are not counted, so that the length is in characters.
      return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
    }));
  };
  Line texts(lines.size());
  const size_t columns = lines.front().size();
  for (size_t column = 0; column < columns; ++column) {
    size_t width = 0;
    for (size_t line = 1; line < lines.size(); ++line) {
      width = std::max(width, length(lines[line][column]));
    }
    if (width == 0) continue;
    width = std::max(width, length(lines[0][column]));
    for (size_t line = 0; line < lines.size(); ++line) {
      const std::string& cell = lines[line][column];
      const std::string padding(width - length(cell), ' ');
      texts[line] +=
          "  " + (column == 0 || column + 1 == columns ? cell + padding : padding + cell);
    }
  }
  for (std::string& text : texts) text.erase(text.find_last_not_of(' ') + 1);
  return fmt::format("{}\n", fmt::join(texts, "\n"));
}

double units_per_second(const std::string& unit) {
  static const std::map<std::string, double> units{{"s", 1}, {"ms", 1e3}, {"us", 1e6}, {"ns", 1e9}};
  if (units.count(unit) == 0) throw InputError(fmt::format("'{}' is not a time unit", unit));
  return units.at(unit);
}

std::string format_seconds(double seconds) {
  if (seconds >= 999.5) return fmt::format("{:.0f} s", seconds);
  for (const char* unit : {"s", "ms", "us"}) {
    if (seconds >= 0.9995) return fmt::format("{:.3g} {}", seconds, unit);
    seconds *= 1000;
  }
  return fmt::format("{:.3g} ns", seconds);
}

std::string format_duration(double seconds) {
  if (seconds >= 7200) return fmt::format("{:.1f} h", seconds / 3600);
  return seconds >= 120 ? fmt::format("{:.3g} min", seconds / 60) : format_seconds(seconds);
}

}  // namespace fastalign::bench
