#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace fastalign::compare {

/// Explains why a result file could not be read, by naming the first part that is missing or has
/// the wrong type. Returns `otherwise` if it finds no such part.
std::string misshapen_part(const nlohmann::json& document, const std::string& otherwise);

}  // namespace fastalign::compare
