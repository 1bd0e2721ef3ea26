#pragma once

#include "io/edges/edge_list.hpp"

namespace fastalign {

struct GraphFormat {
  std::string_view name;   ///< for the option `format`
  std::string_view title;  ///< for messages
  EdgeList (*read)(Text&, const TableFile&);
  bool (*has_signature)(const Text&) = nullptr;
  bool has_lines = true;  ///< whose length is limited
};

/// The flag, Python's keyword and the detection all come from this list.
const std::vector<GraphFormat>& graph_formats();

/// Such as "table, mtx or sif".
std::string listed_formats(std::string_view GraphFormat::*word);

/// Reads the format that the options name, else the one that the content shows, or failing that the
/// file's name. It adds its remarks to the text.
EdgeList read_edge_list(Text& text, const TableFile& file);

/// The same for the file itself, which may also be binary. `text` becomes its path and remarks.
EdgeList read_edge_file(const TableFile& file, Text& text);

}  // namespace fastalign
