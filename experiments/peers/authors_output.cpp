#include "experiments/peers/authors_output.hpp"

#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign::bench {
namespace {

/// Returns the number that follows these words at the start of a line, divided by `unit`.
std::optional<double> number_after(const std::string& output, const Cells& words, double unit = 1) {
  for (const std::string_view line : split_at_any(output, "\r\n")) {
    const Cells cells = split_at_any(line, " \t:@");
    if (cells.size() <= words.size() || !std::equal(words.begin(), words.end(), cells.begin()))
      continue;
    const std::optional<double> value = parse_plain_number(cells[words.size()]);
    if (value && std::isfinite(*value) && *value >= 0) return *value / unit;
  }
  return std::nullopt;
}

}  // namespace

AuthorsOutput parse_authors_output(const std::string& output) {
  constexpr double kMilliseconds = 1000;
  return {number_after(output, {"Total", "time", "of", "algorithm", "including", "overheads"},
                       kMilliseconds),
          number_after(output, {"algorithm", "completed", "in"}, kMilliseconds),
          number_after(output, {"hit", "1"}), number_after(output, {"hit", "10"}),
          number_after(output, {"mrr"})};
}

}  // namespace fastalign::bench
