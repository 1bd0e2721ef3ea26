#pragma once

#include "io/tables/table_layout.hpp"

namespace fastalign {

/// Rewrites a table of two rows, with a pair of nodes in each column, to have a pair in each row.
/// The text is left unchanged unless it has `least` or more columns and every cell passes
/// is_label(row, cell).
void transpose_two_rows(Text& text, const TableOptions& options, size_t least,
                        const KnownLabel& is_label);

}  // namespace fastalign
