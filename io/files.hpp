#pragma once

// Reads a problem from files, as docs/input.md describes them.

#include "pipeline/problem/problem.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

/// A graph file format, as an index into graph_formats(). parse_format() also returns formats that
/// have no enumerator here.
enum class Format { table, matrix_market, graphml, leda, sif, matrix, adjacency_list, metis };

/// Throws an InputError that lists the valid names if `name` is not one of them.
Format parse_format(const std::string& name);

enum class Weights {
  automatic,  ///< the column's name may mark distances or p-values; otherwise as `given`
  given,      ///< the values are used as they are, and a negative one is an error
  absolute,   ///< the magnitudes of the values are used
  positive,   ///< an edge of negative weight is dropped
  none,       ///< every edge has weight 1
  distance,   ///< the shortest distance becomes the strongest edge
  pvalue      ///< the smallest p-value becomes the strongest edge
};

/// Chooses the weight of an edge that is given more than once, in either direction. `automatic`
/// takes the largest weight, unless both graphs' files are unweighted and repeat many edges, as
/// logs of messages do. An edge's weight is then the number of its rows.
enum class Repeats { automatic, largest, sum };

/// Chooses what happens to an anchor or a true pair that names a node which is not in its graph.
enum class Absent { refuse, skip };

/// The user's settings for reading one input file. What is left unset is detected from the file.
struct TableOptions {
  std::string encoding;
  std::optional<char> delimiter;  ///< ' ' for any run of spaces and tabs, '\n' for none
  std::optional<char> decimal;
  std::optional<bool> header;
  std::optional<bool> comments;
  bool quotes = true;
  size_t skip_lines = 0;
  /// The columns to read, by name or by number from 1: first the node labels, then any values.
  std::vector<std::string> columns;
  std::optional<Format> format;
  std::string sheet{};              ///< a workbook's sheet, by name or by number from 1
  std::string variable{};           ///< the matrix to read from a .mat or .npz file
  std::optional<int> first_node{};  ///< the number of the first node, if a matrix has no names
  Weights weights = Weights::automatic;
  Repeats repeats = Repeats::automatic;
  Absent absent = Absent::refuse;
  /// True if each edge has a relation (an edge type, as in a knowledge graph). In a table, the
  /// relation is then the second column, or the second of `columns`.
  bool has_relations = false;
};

struct TableFile {
  std::string path;
  std::string role;  ///< which input this is, such as graph1, as in "--header graph1=no"
  TableOptions options;

  /// Spells an option for this file as the caller would write it, such as "--header graph1=no".
  std::string advice(const std::string& name, const std::string& value) const;
};

/// Messages for the user, one for each input file, that say which format was detected and what was
/// merged or ignored.
using Notes = std::vector<std::string>;

/// The files of one graph. An empty path means that the file is not given.
struct GraphFiles {
  TableFile edges;  ///< the graph itself, in any Format
  TableFile nodes;  ///< a list of all nodes, which sets their order
  TableFile attributes;
};

/// Says how to read the prior, which rates how likely each pair of nodes is to match. A higher
/// score means a likelier pair, and a higher E-value (from a BLAST search) a less likely one.
enum class PriorKind { detected, score, evalue };

/// The files of a problem. An empty path means that the file is not given.
struct ProblemFiles {
  GraphFiles graph1;
  GraphFiles graph2;
  TableFile anchors;
  TableFile truth;
  TableFile prior{};
  PriorKind prior_kind = PriorKind::detected;
};

/// Reads a problem. The anchors come only from their own file, and are never sampled from the true
/// pairs. Bad input is an InputError that names the file, the line and the cause.
Problem read_problem(const ProblemFiles& files, Notes& notes);

/// A whole problem that was read from a single file or folder.
struct Bundle {
  Problem problem;
  bool has_anchors = false;  ///< false if the anchors must be drawn from the true pairs
};

/// Reads a whole problem from one .mat or .npz file, or from a folder in the layout of the paper's
/// authors, as docs/input.md describes. The file's type is detected from its content, and it may be
/// gzipped, a pipe or `-`. Bad input is an InputError that names the file and the cause.
Bundle read_bundle(const std::string& path, Notes& notes);

}  // namespace fastalign
#pragma GCC visibility pop
