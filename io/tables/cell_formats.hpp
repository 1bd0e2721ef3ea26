#pragma once

// An Excel workbook stores a date, or a zero-padded id such as 007, as a plain number. The cell's
// style says how to display that number.

#include <pugixml.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

class CellFormats {
 public:
  CellFormats() = default;
  /// `styles` is the root of the workbook's styles. Some workbooks count their days from 1904.
  CellFormats(pugi::xml_node styles, bool counts_from_1904);

  /// Returns a stored number as a cell of that style shows it. Dates and times are in ISO 8601,
  /// and no style rounds a number, since that would change a weight.
  std::string shown_number(const std::string& stored, size_t style) const;

 private:
  struct Style {
    bool is_time = false;
    size_t digits = 0;    ///< the minimum number of digits before the decimal point
    size_t decimals = 0;  ///< the minimum number of digits after the decimal point
  };

  static Style style_of(std::string_view code);

  std::vector<Style> styles_;
  bool counts_from_1904_ = false;
};

/// Replaces each _xHHHH_ escape with its character, and turns escaped carriage returns into plain
/// \n line endings.
std::string without_cell_escapes(std::string_view text);

}  // namespace fastalign
