#pragma once

// Folders often hold their user's name, so files that are made to be shared name none.

#include <string>

namespace fastalign {

std::string base_name(const std::string& path);

/// The text with each absolute path cut down to its base name.
std::string without_folders(const std::string& text);

/// The same for a word of a command line, where a relative path counts too if its folder exists.
std::string argument_without_folders(const std::string& word);

}  // namespace fastalign
