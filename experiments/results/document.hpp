#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>
#include <string_view>

namespace fastalign::compare {

/// Returns a file's text, in which null stands for Google Benchmark's bare NaN and Infinity.
/// Like the two functions below, it throws an InputError that names the file.
std::string read_json_text(const std::string& path);

nlohmann::json parse_json_text(std::string_view text, const std::string& path);

nlohmann::json read_document(const std::string& path);

}  // namespace fastalign::compare
