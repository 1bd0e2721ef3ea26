#pragma once

#include "io/tables/labels.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// True if the text begins like a JSON object.
bool is_node_map(const Text& text);

/// Reads a JSON object that maps each label to its index from 0, as GraphSAGE's id maps do.
Labels read_node_map(const Text& text);

}  // namespace fastalign
