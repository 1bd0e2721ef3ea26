#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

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

inline bool takes_negative(Weights choice) {
  return choice == Weights::absolute || choice == Weights::positive || choice == Weights::none;
}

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
};

/// Sets `weights`, `repeats`, `absent` or `first_node`. Throws an InputError that lists the
/// choices.
void set_choice(TableOptions& options, std::string_view name, std::string_view value);

struct TableFile {
  std::string path;
  std::string role;  ///< such as graph1, so that a message can spell out the flag for this file
  TableOptions options;

  /// Such as "--header graph1=no".
  std::string flag(const std::string& name, const std::string& value) const {
    return "--" + name + " " + (role.empty() ? "" : role + "=") + value;
  }
  /// The same option, as the program's caller would write it.
  std::string advice(const std::string& name, const std::string& value) const;
};

}  // namespace fastalign
