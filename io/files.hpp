#pragma once

// Reads a problem from files, as docs/input.md describes them.

#include "pipeline/problem/problem.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

/// A row of graph_formats(). A format without a name here is given by parse_format().
enum class Format { table, matrix_market, graphml, leda, sif, matrix, adjacency_list, metis };

/// Throws an InputError that lists the names.
Format parse_format(const std::string& name);

enum class Weights {
  automatic,  ///< as their column's name says: distances, p-values, or else given
  given,      ///< and a negative one is refused
  absolute,   ///< their magnitudes
  positive,   ///< an edge of negative weight is dropped
  none,       ///< every edge has weight 1
  distance,   ///< the shortest is the strongest
  pvalue      ///< the smallest is the strongest
};

/// The weight of an edge that is given more than once, in either direction.
/// Left to itself, that is the count of its rows where both files are logs, and else the largest.
enum class Repeats { automatic, largest, sum };

/// What becomes of an anchor or a true pair that names a node which its graph lacks.
enum class Absent { refuse, skip };

/// Overrides for what the readers would detect.
struct TableOptions {
  std::string encoding;
  std::optional<char> delimiter;  ///< ' ' for any run of spaces and tabs, '\n' for none
  std::optional<char> decimal;
  std::optional<bool> header;
  std::optional<bool> comments;
  bool quotes = true;
  size_t skip_lines = 0;
  std::vector<std::string> columns;  ///< labels, then values; by name, or by number from 1
  std::optional<Format> format;
  std::string sheet{};              ///< of a workbook; by name, or by number from 1
  std::string variable{};           ///< of a .mat or .npz file that holds several matrices
  std::optional<int> first_node{};  ///< the label of the first row of a matrix without names
  Weights weights = Weights::automatic;
  Repeats repeats = Repeats::automatic;
  Absent absent = Absent::refuse;
  /// A graph's edges have relations. A table's are then its second column, or the second of
  /// `columns`.
  bool has_relations = false;
};

struct TableFile {
  std::string path;
  std::string role;  ///< such as graph1, so that a message can spell out the flag for this file
  TableOptions options;

  /// Spells an option for this file as the caller would write it, such as "--header graph1=no".
  std::string advice(const std::string& name, const std::string& value) const;
};

/// Lines for the user, one for each file: what was detected, and what was merged or ignored.
using Notes = std::vector<std::string>;

/// An empty path means no such file.
struct GraphFiles {
  TableFile edges;  ///< in any Format
  TableFile nodes;  ///< all nodes, in the order that they are to have
  TableFile attributes;
};

/// A higher score is a likelier pair, and a higher E-value a less likely one.
enum class PriorKind { detected, score, evalue };

/// An empty path means no such file.
struct ProblemFiles {
  GraphFiles graph1;
  GraphFiles graph2;
  TableFile anchors;
  TableFile truth;
  TableFile prior{};
  PriorKind prior_kind = PriorKind::detected;
};

/// Draws no anchors. Bad input is an InputError that names the file, the line and the cause.
Problem read_problem(const ProblemFiles& files, Notes& notes);

struct Bundle {
  Problem problem;
  bool has_anchors = false;  ///< false if the file leaves them to be drawn from the truth
};

/// A whole problem from one .mat or .npz file, told apart by content and laid out as docs/input.md
/// says, or from a folder of the paper's authors. A file may be gzipped, a pipe or `-`. Bad input
/// is an InputError that names file and cause.
Bundle read_bundle(const std::string& path, Notes& notes);

}  // namespace fastalign
#pragma GCC visibility pop
