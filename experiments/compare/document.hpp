#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace fastalign::compare {

/// Parses a file as JSON in which Google Benchmark's bare NaN and Infinity stand for null. Throws
/// an InputError that names the file.
nlohmann::json read_document(const std::string& path);

}  // namespace fastalign::compare
