#pragma once

#include "io/files.hpp"
#include "io/tables/decimal_mark.hpp"
#include "io/tables/table_layout.hpp"
#include "support/text/records.hpp"
#include "support/text/text.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// Reads a delimited text table row by row, and detects its delimiter, header and columns. If the
/// layout is ambiguous, an InputError names the file, the line and the flag that resolves it.
class Table {
 public:
  /// `text` must outlive the table. Notes on the detected layout are added to `text.remarks`.
  Table(Text& text, const TableFile& file, TableKind kind, const KnownLabel& known = {});
  Table(Text& text, TableFile file, const TableLayout& layout, ShapeAdvice advice = {});

  /// Moves to the next row of data, or returns false at the end.
  bool next();

  /// Returns a label of the current row. It is never empty, and stays valid as long as the table.
  std::string_view label(size_t position) const { return row_.cells[columns_.labels[position]]; }

  const TableColumns& columns() const { return columns_; }
  /// Swaps the two label columns for all further calls of label().
  void swap_labels() {
    std::swap(columns_.labels.at(0), columns_.labels.at(1));
    text_.remarks.emplace_back("graph 2 first");
  }

  size_t value_count() const { return columns_.values.size(); }
  /// Returns a value of the current row, or an empty string if the row lacks it.
  std::string_view value(size_t position) const { return row_.cell(columns_.values[position]); }
  /// Returns the names of the value columns, or an empty list if there is no header.
  std::vector<std::string> value_names() const;

  /// Parses a cell of the current row as a finite number. `what` names the cell in errors.
  double number(std::string_view cell, std::string_view what);

  /// Returns all cells of the current row, including those in ignored columns.
  const Cells& cells() const { return row_.cells; }
  const std::vector<std::string>& header() const { return header_; }
  const TableFile& file() const { return file_; }
  /// Lets a row of attributes end in empty cells.
  void allow_short_rows() { short_rows_ = true; }

  size_t line() const { return row_.line; }
  bool has_header() const { return !header_.empty(); }
  /// Returns a hint for an error message, "if this line is a header, pass ...", on the first row of
  /// a table that has no header. Otherwise returns an empty string.
  std::string header_hint() const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void describe(const TableHeader& header, char delimiter);
  void check_comment() const;
  void cut_trailing_comment();
  void check_row() const;
  void finish();
  /// Throws an InputError for a row whose cells are not as expected. The message ends with the
  /// flags that `advice_` suggests, or with `hint` if it suggests none.
  [[noreturn]] void fail_on_shape(const std::string& cause, const std::string& hint) const;

  Text& text_;
  TableFile file_;
  TableKind kind_;
  ShapeAdvice advice_;
  Dialect dialect_;
  Records records_;
  Record row_;
  std::vector<std::string> header_;
  TableColumns columns_;
  size_t rows_ = 0;
  size_t comments_ = 0;
  size_t sample_width_ = 0;
  bool has_one_column_ = false;
  bool numeric_labels_ = false;
  DecimalMark decimals_;
  bool short_rows_ = false;
};

}  // namespace fastalign
