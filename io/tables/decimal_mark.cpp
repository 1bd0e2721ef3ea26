#include "io/tables/decimal_mark.hpp"

#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

namespace fastalign {

std::optional<double> DecimalMark::parse(std::string_view cell, size_t line) {
  if (const auto whole = parse_integer(cell)) return static_cast<double>(*whole);
  if (file_.options.decimal) return parse_number(cell, *file_.options.decimal);
  const std::optional<double> by_point = parse_number(cell, '.');
  if (cell.find_first_of(".,") == std::string_view::npos) return by_point;
  const std::optional<double> by_comma = parse_number(cell, ',');
  if (!by_point && !by_comma) return std::nullopt;
  // In 1,234 the comma may be a decimal mark or a thousands separator. finish() checks that another
  // number in the file settles which it is.
  const bool doubtful = by_point && by_comma;
  const bool comma = doubtful ? cell.find(',') != std::string_view::npos : !by_point;
  if (first_marked_line_ == 0) {
    first_marked_line_ = line;
    first_marked_ = cell;
    decimal_comma_ = comma;
  } else if (comma != decimal_comma_) {
    fail_at(file_.path, line,
            fmt::format("{} does not have the decimal mark of {} on line {}: pass {} or {}",
                        shown(cell), shown(first_marked_), first_marked_line_,
                        file_.advice("decimal", "point"), file_.advice("decimal", "comma")));
  }
  decimal_certain_ = decimal_certain_ || !doubtful;
  return comma ? by_comma : by_point;
}

void DecimalMark::finish(Text& text, char delimiter) const {
  // An ambiguous 1.234 is read with a decimal point, unless semicolons delimit the file, which
  // suggests a locale with decimal commas.
  if (first_marked_line_ > 0 && !decimal_certain_ && (decimal_comma_ || delimiter == ';')) {
    fail_at(file_.path, first_marked_line_,
            fmt::format("{} may have a decimal mark or a thousands separator: pass {} or {}",
                        shown(first_marked_), file_.advice("decimal", "point"),
                        file_.advice("decimal", "comma")));
  }
  if (decimal_comma_) text.remarks.emplace_back("decimal commas");
}

}  // namespace fastalign
