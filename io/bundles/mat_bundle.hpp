#pragma once

#include "io/files.hpp"
#include "pipeline/problem/problem.hpp"
#include "support/text/input.hpp"

#include <string>

namespace fastalign {

/// Throws an InputError that names `path`, unless the problem is valid.
void validate(Bundle& bundle, const std::string& path);

/// Reads two graphs with their attributes, anchors and true pairs from one .mat file, laid out as
/// docs/input.md says. Nodes are labelled from 1.
Bundle read_mat_bundle(const std::string& path, Notes& notes);

}  // namespace fastalign
