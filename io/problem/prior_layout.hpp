#pragma once

// The tables of BLAST, DIAMOND and MMseqs2, and others that name their scores.

#include "io/files.hpp"
#include "support/text/text.hpp"

#include <string_view>

namespace fastalign {

struct PriorLayout {
  TableFile file;  ///< with options for the columns that the table's own reader would not find
  /// The number of the E-values' column, if a header, a comment or BLAST's order shows it.
  std::string evalue_column{};
};

/// `text` gains a remark. Columns that the options name are kept.
PriorLayout prior_layout(const TableFile& file, Text& text);

/// A measure in which less is better, other than an E-value.
bool names_distance_or_rank(std::string_view cell);

}  // namespace fastalign
