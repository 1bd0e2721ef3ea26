#pragma once

#include "io/tables/labels.hpp"
#include "support/text/text.hpp"

namespace fastalign {

/// Whether the text opens as a JSON object does.
bool is_node_map(const Text& text);

/// A JSON object that gives each label its place from 0, as GraphSAGE's id maps do.
Labels read_node_map(const Text& text);

}  // namespace fastalign
