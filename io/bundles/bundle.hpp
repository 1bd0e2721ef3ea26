#pragma once

#include "io/bundles/mat_bundle.hpp"

#include <string>

namespace fastalign {

/// Whether read_bundle() is worth trying: by the name or the first bytes. A pipe cannot be looked
/// into, and so may be one.
bool may_be_bundle(const std::string& path);

}  // namespace fastalign
