#pragma once

#include "io/files.hpp"
#include "io/tables/labels.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// Reads prior scores from Matrix Market, or from a table with one graph's nodes down its side and
/// the other's along its top. Returns nothing for any other text.
std::optional<std::vector<SparseEntry>> read_prior_matrix(Text& text, const TableFile& file,
                                                          const Labels& labels1,
                                                          const Labels& labels2);

}  // namespace fastalign
