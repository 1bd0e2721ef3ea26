#pragma once

#include "io/edges/edge_list.hpp"

namespace fastalign {

struct GraphFormat {
  std::string_view name;   ///< the name by which the user selects this format
  std::string_view title;  ///< the name that messages use
  EdgeList (*read)(Text&, const TableFile&);
  bool (*has_signature)(const Text&) = nullptr;
  bool has_lines = true;  ///< true if the format is subject to the limit on line length
};

/// Returns all graph file formats. The command line, the Python API and format detection all use
/// this list.
const std::vector<GraphFormat>& graph_formats();

/// Lists the names or titles of the formats for a message, as in "table, mtx or sif".
std::string listed_formats(std::string_view GraphFormat::*word);

/// Reads a graph in the format that the options name. If they name none, the format is detected
/// from the content, or failing that from the file's name. Notes for the user go to `text.remarks`.
EdgeList read_edge_list(Text& text, const TableFile& file);

/// Reads a graph from a text or binary file. `text` receives the file's path, and notes for the
/// user on how it was read.
EdgeList read_edge_file(const TableFile& file, Text& text);

}  // namespace fastalign
