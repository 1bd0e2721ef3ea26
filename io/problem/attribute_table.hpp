#pragma once

#include "io/problem/attribute_columns.hpp"
#include "io/tables/labels.hpp"
#include "io/tables/table.hpp"

namespace fastalign {

/// A row for each of `labels`, in their order. With `may_add`, a label that they lack joins them.
/// `text` is the table's, and gains remarks. Columns of words fill the `categories`.
Attributes read_numbers_and_words(Table& table, Text& text, Labels& labels, bool may_add,
                                  Categories& categories);

}  // namespace fastalign
