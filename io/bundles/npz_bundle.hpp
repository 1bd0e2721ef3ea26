#pragma once

#include "io/bundles/mat_bundle.hpp"
#include "io/containers/npz_file.hpp"
#include "io/files.hpp"

namespace fastalign {

/// Returns the names of the arrays that are read from a .npz file which holds a whole problem.
const std::vector<std::string>& npz_bundle_names();

/// Builds a problem from the arrays, with nodes labelled from 0. `path` is used only to name the
/// file in notes and errors.
Bundle make_npz_bundle(const std::string& path, const NpzArrays& file, Notes& notes);

}  // namespace fastalign
