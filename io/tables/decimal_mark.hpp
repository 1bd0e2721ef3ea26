#pragma once

#include "io/files.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// Reads the numbers of one file, which must all have the same decimal mark.
class DecimalMark {
 public:
  explicit DecimalMark(TableFile file) : file_(std::move(file)) {}

  /// Parses a number. Throws an InputError if its decimal mark differs from that of earlier
  /// numbers.
  std::optional<double> parse(std::string_view cell, size_t line);

  /// Call this after the last number. It notes any decimal commas in `text.remarks`. Throws an
  /// InputError if every mark could also be a thousands separator, as in 1,234. An ambiguous point
  /// is taken as decimal, unless the file is semicolon-separated.
  void finish(Text& text, char delimiter) const;

 private:
  TableFile file_;
  std::string first_marked_;  ///< the first number with a point or a comma
  size_t first_marked_line_ = 0;
  bool decimal_comma_ = false;
  bool decimal_certain_ = false;
};

}  // namespace fastalign
