#pragma once

#include "io/bundles/mat_bundle.hpp"
#include "io/containers/npz_file.hpp"
#include "io/files.hpp"

namespace fastalign {

/// The arrays that a .npz bundle may hold, as docs/input.md says.
const std::vector<std::string>& npz_bundle_names();

/// Nodes are labelled from 0. `path` stands for the file in the note, and in an InputError.
Bundle make_npz_bundle(const std::string& path, const NpzArrays& file, Notes& notes);

}  // namespace fastalign
