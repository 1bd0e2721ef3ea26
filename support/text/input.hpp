#pragma once

// Reads files within the limits on size and memory.

#include "support/text/limits.hpp"
#include "support/text/strings.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// In any case, and with or without ".gz" after it.
bool has_extension(const std::string& path, const std::string& extension);

/// Throws an InputError if that is past the limit.
void require_unpacked_size(const std::string& path, size_t bytes, size_t most = kMostTextBytes);

/// Throws an InputError that gives both figures, unless `bytes` more are available.
void require_memory_to_read(const std::string& path, double bytes);

/// The same for what make_graph() needs.
void require_memory_for_edges(const std::string& path, size_t edges);

/// The content of a file, a pipe or `-`, unpacked if it is gzipped.
std::string read_bytes(const std::string& path, size_t most = kMostTextBytes);

}  // namespace fastalign
