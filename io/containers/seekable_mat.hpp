#pragma once

// The .mat reader needs to seek, which pipes and gzipped files do not allow.

#include <functional>
#include <string>

namespace fastalign {

/// Returns the first bytes of a file, decompressed. Returns an empty string for a pipe, which can
/// be read only once.
std::string first_bytes_of(const std::string& path);

/// True for a regular .mat file that is not gzipped, and so can be read in place.
bool is_plain_mat_file(const std::string& path);

/// Calls `use` with a seekable path for the file. If `bytes` came through a pipe or gzip, that is
/// the path of a copy in memory, and errors are rewritten to name the original.
void with_seekable_mat(const std::string& path, std::string bytes,
                       const std::function<void(const std::string&)>& use);

}  // namespace fastalign
