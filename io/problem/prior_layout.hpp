#pragma once

// Finds the node and score columns of a table of prior scores. It knows the output of the sequence
// search tools BLAST, DIAMOND and MMseqs2, and headers that name a score.

#include "io/files.hpp"
#include "support/text/text.hpp"

#include <string_view>

namespace fastalign {

struct PriorLayout {
  TableFile file;  ///< the file, with its options set to read the detected columns
  /// The column, numbered from 1, that holds the E-values of a BLAST search; empty if none is
  /// known.
  std::string evalue_column{};
};

/// Detects which columns hold the two nodes and the score, and notes a BLAST format in
/// `text.remarks`. Columns named in the options take precedence.
PriorLayout prior_layout(const TableFile& file, Text& text);

/// True if the header cell names a distance or a rank, in which lower is better. E-values do not
/// count.
bool names_distance_or_rank(std::string_view cell);

}  // namespace fastalign
