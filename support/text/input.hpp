#pragma once

// Reads files within the limits on size and memory.

#include "support/text/limits.hpp"
#include "support/text/strings.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// True if the path ends in the extension, ignoring case and any ".gz" after it.
bool has_extension(const std::string& path, const std::string& extension);

/// Throws an InputError if the uncompressed size `bytes` is above `most`.
void require_unpacked_size(const std::string& path, size_t bytes, size_t most = kMostTextBytes);

/// Throws an InputError that gives the needed and available sizes, unless `bytes` more are
/// available.
void require_memory_to_read(const std::string& path, double bytes);

/// Throws an InputError unless there is enough memory for make_graph() with that many edges.
void require_memory_for_edges(const std::string& path, size_t edges);

/// Returns the content of a file, a pipe or `-`, decompressed if it is gzipped.
std::string read_bytes(const std::string& path, size_t most = kMostTextBytes);

}  // namespace fastalign
