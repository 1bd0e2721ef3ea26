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

  /// Adds a remark if the file has decimal commas. Throws an InputError if the mark could still be
  /// a thousands separator, except for a point in a file that is not semicolon-separated.
  void finish(Text& text, char delimiter) const;

 private:
  TableFile file_;
  std::string first_marked_;  ///< the first number with a point or a comma
  size_t first_marked_line_ = 0;
  bool decimal_comma_ = false;
  bool decimal_certain_ = false;
};

}  // namespace fastalign
