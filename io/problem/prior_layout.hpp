#pragma once

// Finds the columns in tables from BLAST, DIAMOND and MMseqs2, and in others that name their
// scores.

#include "io/files.hpp"
#include "support/text/text.hpp"

#include <string_view>

namespace fastalign {

struct PriorLayout {
  TableFile file;  ///< the file, with options for columns that Table would not find by itself
  /// The number of the E-values' column, if a header, a comment or BLAST's order shows it.
  std::string evalue_column{};
};

/// Detects the layout, and adds a remark to `text`. Columns named in the options take precedence.
PriorLayout prior_layout(const TableFile& file, Text& text);

/// True if the header cell names a distance or a rank, in which lower is better. E-values do not
/// count.
bool names_distance_or_rank(std::string_view cell);

}  // namespace fastalign
