#pragma once

// The folders of text files that the program of the paper's authors reads. docs/input.md has their
// layout.

#include "io/files.hpp"

namespace fastalign {

/// Throws an InputError for a folder that is cut short or inconsistent. Without `with_attributes`,
/// those that it has are not read.
Bundle read_authors_folder(const std::string& folder, Notes& notes, bool with_attributes = true);

/// The paths of the files that such a folder may have.
std::vector<std::string> authors_folder_paths(const std::string& folder);

/// Into a folder that exists. Each edge is written both ways, and its weight is lost.
void write_authors_folder(const Problem& problem, const std::string& folder);

}  // namespace fastalign
