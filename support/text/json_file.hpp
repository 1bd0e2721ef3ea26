#pragma once

// These functions read every JSON input except graphs, which have their own streaming parser. On
// failure, each throws an InputError that names the file.

#include "support/text/limits.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign {

struct JsonLimits {
  size_t bytes = kMostTextBytes;
  size_t keys = kMostTextBytes;  ///< the most keys that one object may have
};

/// These limits are for small JSON files: saved autotuning results, benchmark plans and settings.
inline constexpr JsonLimits kSmallJson{16'000'000, 1'000};

/// Returns a file's text, with Google Benchmark's bare NaN and Infinity replaced by null.
std::string read_json_text(const std::string& path, JsonLimits limits = {});

nlohmann::json parse_json_text(std::string_view text, const std::string& path);

nlohmann::json read_document(const std::string& path, JsonLimits limits = {});

}  // namespace fastalign
