#pragma once

#include <fastalign/pipeline/io/formats/edge_list.hpp>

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

}  // namespace fastalign
