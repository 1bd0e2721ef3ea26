#pragma once

// Reads and writes the folders of text files that the paper's authors' program takes as input.
// docs/input.md describes their layout.

#include "io/files.hpp"

namespace fastalign {

/// Throws an InputError for a folder that is cut short or inconsistent. The attribute files are
/// read only if `with_attributes` is true.
Bundle read_authors_folder(const std::string& folder, Notes& notes, bool with_attributes = true);

/// Returns the paths of all the files that an input folder of the paper's authors may contain.
std::vector<std::string> authors_folder_paths(const std::string& folder);

/// Writes the problem into an existing folder. Each edge is written in both directions, without its
/// weight.
void write_authors_folder(const Problem& problem, const std::string& folder);

}  // namespace fastalign
