#pragma once

#include "io/tables/table_layout.hpp"

namespace fastalign {

/// Transposes a table of 2 × m labels, as graph libraries store pairs, into m rows of two. The text
/// is left unchanged unless m is at least `least` and every cell passes is_label(row, cell).
void transpose_two_rows(Text& text, const TableOptions& options, size_t least,
                        const KnownLabel& is_label);

}  // namespace fastalign
