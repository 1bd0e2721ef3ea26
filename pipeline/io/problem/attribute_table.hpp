#pragma once

#include <fastalign/pipeline/io/tables/table.hpp>
#include <fastalign/pipeline/io/text/labels.hpp>

namespace fastalign {

/// A row for each of `labels`, in their order. With `may_add`, a label that they lack joins them.
/// `text` is the table's, and gains remarks.
Attributes read_attribute_table(Table& table, Text& text, Labels& labels, bool may_add);

}  // namespace fastalign
