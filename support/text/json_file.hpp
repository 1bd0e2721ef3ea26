#pragma once

// Reads every JSON file but graphs, which are parsed as a stream. Each function throws an
// InputError that names the file.

#include "support/text/limits.hpp"

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign {

struct JsonLimits {
  size_t bytes = kMostTextBytes;
  size_t keys = kMostTextBytes;  ///< of one object
};

/// These are for tuning files, studies and settings, which are small.
inline constexpr JsonLimits kSmallJson{16'000'000, 1'000};

/// Returns a file's text, in which null stands for Google Benchmark's bare NaN and Infinity.
std::string read_json_text(const std::string& path, JsonLimits limits = {});

nlohmann::json parse_json_text(std::string_view text, const std::string& path);

nlohmann::json read_document(const std::string& path, JsonLimits limits = {});

}  // namespace fastalign
