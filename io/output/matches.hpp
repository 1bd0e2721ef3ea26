#pragma once

#include "pipeline/matches/match_table.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/files/atomic_file.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// TSV has the labels as they are. CSV is for spreadsheets: see guarded_for_spreadsheet().
enum class MatchFormat { tsv, csv };

/// CSV for a name that ends in .csv, in any case. Throws an InputError for the name of a workbook.
MatchFormat match_format_of(const std::string& path);

/// A table of node1, node2, rank and score. Returns a label that it had to guard, else nothing.
std::string write_matches(AtomicFile& file, const Problem& problem,
                          const std::vector<Match>& matches, MatchFormat format = MatchFormat::tsv);

/// The same for the `count` best matches of each node, without those that score below `min_score`.
/// It holds only a few rows at a time.
std::string write_matches(AtomicFile& file, const Problem& problem, const MatchTable& table,
                          Index count, MatchFormat format = MatchFormat::tsv, double min_score = 0);

}  // namespace fastalign
