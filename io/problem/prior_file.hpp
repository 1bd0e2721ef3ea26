#pragma once

// Reads prior scores, which rate how likely each pair of nodes is to match, from the files that
// docs/align.md describes. Bad input is an InputError.

#include "io/files.hpp"
#include "io/problem/column_order.hpp"
#include "io/tables/labels.hpp"
#include "support/text/input.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// Accepts "auto", "score" or "evalue".
PriorKind parse_prior_kind(const std::string& name);

/// Converts E-values to scores if `kind` says so. Throws an InputError that names `source` if the
/// values look like E-values but no kind is given, or if no pair ends up with a positive score.
void convert_prior(std::vector<SparseEntry>& prior, PriorKind kind, const std::string& source);

/// Reads rows of `label1 label2 [score]`, a matrix, or BLAST's tabular output. Returns each pair
/// once, with its best score.
std::vector<SparseEntry> read_prior(const TableFile& file, PriorKind kind, const Labels& labels1,
                                    const Labels& labels2, Notes& notes,
                                    const GraphPaths& graphs = {});

/// Reads prior scores from the similarity matrix H of a .mat file in the layout of the FINAL
/// aligner's datasets. `problem` and `notes` must come from read_bundle() on the same file.
std::vector<SparseEntry> read_bundle_prior(const std::string& path, PriorKind kind,
                                           const Problem& problem, Notes& notes);

}  // namespace fastalign
