#pragma once

#include "io/problem/attribute_columns.hpp"
#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"

namespace fastalign {

/// Returns a row of attributes for each of `labels`, in their order. An unknown label is added if
/// `may_add` is true, and is otherwise an error. Notes for the user go to `text.remarks`, and each
/// column's distinct words go to `categories`.
Attributes read_numbers_and_words(Table& table, Text& text, Labels& labels, bool may_add,
                                  Categories& categories);

/// Reads a table of numbers whose first column cannot hold labels, as numpy.savetxt() writes it.
/// Returns a width of zero for any other table.
Attributes read_rows_without_labels(Text& text, const TableFile& file, const TableLayout& layout);

}  // namespace fastalign
