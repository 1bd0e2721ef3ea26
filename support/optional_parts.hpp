#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// What a build may lack. The rows are in cmake/OptionalParts.cmake.
struct OptionalPart {
  std::string_view name;
  std::string_view purpose;
  std::string_view needs;  ///< its libraries, and their packages
  bool built = false;
};

const std::vector<OptionalPart>& optional_parts();

/// What to install for the part, or an empty string if this build has it.
std::string why_left_out(std::string_view part);

}  // namespace fastalign
