#pragma once

#include "io/tables/table_layout.hpp"

namespace fastalign {

/// Graph libraries hold pairs as an array of 2 × m. If the text is two rows of at least `least`
/// cells, which all pass is_label(row, cell), this turns it into m rows of two.
void transpose_two_rows(Text& text, const TableOptions& options, size_t least,
                        const KnownLabel& is_label);

}  // namespace fastalign
