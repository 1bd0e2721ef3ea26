#pragma once

// Removes folders from paths in files that are meant to be shared, since folder names often contain
// the user's name.

#include <string>

namespace fastalign {

std::string base_name(const std::string& path);

/// Returns the text with each absolute path cut down to its base name.
std::string without_folders(const std::string& text);

/// Cuts the paths in one command-line argument down to their base names. Relative paths are cut
/// too, if their folder exists.
std::string argument_without_folders(const std::string& word);

}  // namespace fastalign
