#pragma once

#include "pipeline/matches/match_table.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/files/atomic_file.hpp"

#include <string>
#include <vector>

namespace fastalign {

/// TSV keeps the labels unchanged. CSV is for spreadsheets, so it puts an apostrophe before any
/// label that they would turn into a formula, a number or a date.
enum class MatchFormat { tsv, csv };

/// Returns CSV if the name ends in .csv, in upper or lower case, and otherwise TSV. Throws an
/// InputError for the name of a workbook.
MatchFormat match_format_of(const std::string& path);

/// Writes a table of node1, node2, rank and score. Returns the first label that was given an
/// apostrophe to protect it from spreadsheets, or an empty string.
std::string write_matches(AtomicFile& file, const Problem& problem,
                          const std::vector<Match>& matches, MatchFormat format = MatchFormat::tsv);

/// Writes the `count` best matches of each node, except those that score below `min_score`, with
/// only a few rows in memory at a time. Returns the first label that was given an apostrophe to
/// protect it from spreadsheets, or an empty string.
std::string write_matches(AtomicFile& file, const Problem& problem, const MatchTable& table,
                          Index count, MatchFormat format = MatchFormat::tsv, double min_score = 0);

}  // namespace fastalign
