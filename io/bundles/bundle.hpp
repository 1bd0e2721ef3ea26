#pragma once

#include "io/bundles/mat_bundle.hpp"

#include <string>

namespace fastalign {

/// True if the path's name or first bytes suggest a bundle, which is a .mat or .npz file that holds
/// a whole problem. It is also true for a folder, and for a pipe, whose bytes cannot be inspected
/// without consuming them.
bool may_be_bundle(const std::string& path);

}  // namespace fastalign
