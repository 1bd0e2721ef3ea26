#pragma once

#include "io/files.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// Reads the numbers of one file, which must all have the same decimal mark.
class DecimalMark {
 public:
  explicit DecimalMark(TableFile file) : file_(std::move(file)) {}

  /// Throws an InputError if its mark is not that of the numbers before it.
  std::optional<double> parse(std::string_view cell, size_t line);

  /// Remarks on the mark. Throws an InputError if no number has shown which it is.
  void finish(Text& text, char delimiter) const;

 private:
  TableFile file_;
  std::string first_marked_;  ///< the first number with a point or a comma
  size_t first_marked_line_ = 0;
  bool decimal_comma_ = false;
  bool decimal_certain_ = false;
};

}  // namespace fastalign
