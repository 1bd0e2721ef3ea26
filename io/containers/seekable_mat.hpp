#pragma once

// The reader of .mat files seeks, which a pipe and gzip do not allow.

#include <functional>
#include <string>

namespace fastalign {

/// The first bytes of a file, unpacked. Empty for a pipe, which can be read only once.
std::string first_bytes_of(const std::string& path);

/// Whether it is a .mat file that can be read where it lies.
bool is_plain_mat_file(const std::string& path);

/// If `bytes` came from `path` through a pipe or gzip, `use` gets the path of a copy in memory, and
/// its errors are made to name the original.
void with_seekable_mat(const std::string& path, std::string bytes,
                       const std::function<void(const std::string&)>& use);

}  // namespace fastalign
