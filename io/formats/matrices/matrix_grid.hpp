#pragma once

#include "io/files.hpp"
#include "kernels/data/sparse_matrix.hpp"
#include "support/text/records.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// Where the numbers lie in a table that may be an adjacency matrix. It has a column for each node,
/// and perhaps a header and a first column of names.
struct MatrixGrid {
  /// Goes by the first rows, and counts the others only if those are numbers.
  MatrixGrid(const Text& text, const TableFile& file, bool stated);

  /// Set to give the first row of numbers.
  Records rows_of(const Text& text) const;

  /// Blank cells at the end of a row are zeros, but they need their delimiters.
  bool is_short(const Record& row, const Text& text) const;

  Dialect dialect;
  size_t first_line = 1;                  ///< of the numbers
  std::vector<std::string> column_names;  ///< empty without a header
  bool has_row_names = false;
  size_t rows = 0;  ///< zero if it is no table of numbers
  size_t columns = 0;
};

/// A blank cell is 0, and TRUE and FALSE are 1 and 0.
std::optional<double> matrix_entry(std::string_view cell, char decimal_mark);

/// The numbers in names such as V1 to Vn, which R and MATLAB make up. Empty for any other names.
std::vector<Index> placeholder_numbers(const std::vector<std::string>& names);

}  // namespace fastalign
