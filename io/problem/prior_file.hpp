#pragma once

// Prior scores, as docs/align.md describes their files. Bad input is an InputError.

#include "io/files.hpp"
#include "io/problem/column_order.hpp"
#include "io/tables/labels.hpp"
#include "support/text/input.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// "auto", "score" or "evalue".
PriorKind parse_prior_kind(const std::string& name);

/// Turns E-values into scores. Refuses values that look like E-values, unless their kind is stated,
/// and values of which none favours a pair. `source` is for the message.
void convert_prior(std::vector<SparseEntry>& prior, PriorKind kind, const std::string& source);

/// `label1 label2 [score]`, a matrix, or BLAST's tabular output. Gives each pair once, with its
/// best score.
std::vector<SparseEntry> read_prior(const TableFile& file, PriorKind kind, const Labels& labels1,
                                    const Labels& labels2, Notes& notes,
                                    const GraphPaths& graphs = {});

/// The H of one of FINAL's bundles, for the problem that read_bundle() gave with these notes.
std::vector<SparseEntry> read_bundle_prior(const std::string& path, PriorKind kind,
                                           const Problem& problem, Notes& notes);

}  // namespace fastalign
