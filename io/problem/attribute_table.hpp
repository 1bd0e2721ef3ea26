#pragma once

#include "io/problem/attribute_columns.hpp"
#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"

namespace fastalign {

/// A row for each of `labels`, in their order. With `may_add`, a label that they lack joins them.
/// `text` is the table's, and gains remarks. Columns of words fill the `categories`.
Attributes read_numbers_and_words(Table& table, Text& text, Labels& labels, bool may_add,
                                  Categories& categories);

/// Reads a table of numbers whose first column cannot hold labels, as numpy.savetxt() writes it.
/// Returns a width of zero for any other table.
Attributes read_rows_without_labels(Text& text, const TableFile& file, const TableLayout& layout);

}  // namespace fastalign
