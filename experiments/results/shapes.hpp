#pragma once

#include <nlohmann/json_fwd.hpp>

#include <string>

namespace fastalign::compare {

/// Why a file of results could not be read: the first of its parts that is missing or of the wrong
/// type, by its place in the file. It is `otherwise` if no such part is known.
std::string misshapen_part(const nlohmann::json& document, const std::string& otherwise);

}  // namespace fastalign::compare
