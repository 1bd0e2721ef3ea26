#pragma once

#include "io/files.hpp"
#include "kernels/data/sparse_matrix.hpp"
#include "support/text/records.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// The layout of a text table that may be an adjacency matrix: a column of numbers for each node,
/// and perhaps a header and a first column of names.
struct MatrixGrid {
  /// Detects the matrix's layout from the first rows, and counts the remaining rows only if the
  /// first ones hold numbers. `stated` is true if the file is already known to be a matrix.
  MatrixGrid(const Text& text, const TableFile& file, bool stated);

  /// Returns a reader that is positioned at the first row of numbers.
  Records rows_of(const Text& text) const;

  /// True if the row has too few cells. Blank cells at its end count as zeros, but only if their
  /// delimiters are present.
  bool is_short(const Record& row, const Text& text) const;

  Dialect dialect;
  size_t first_line = 1;                  ///< the line on which the numbers begin
  std::vector<std::string> column_names;  ///< the header's names; empty without a header
  bool has_row_names = false;
  size_t rows = 0;  ///< the number of rows; zero if the table is not numeric
  size_t columns = 0;
};

/// Parses one cell of a matrix. A blank cell is 0, and TRUE and FALSE are 1 and 0.
std::optional<double> matrix_entry(std::string_view cell, char decimal_mark);

/// Returns the numbers in names that R and MATLAB generate, such as V1 to Vn. Returns an empty list
/// for any other names.
std::vector<Index> placeholder_numbers(const std::vector<std::string>& names);

}  // namespace fastalign
