#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// A feature that a build may lack. cmake/OptionalParts.cmake lists them.
struct OptionalPart {
  std::string_view name;
  std::string_view purpose;
  std::string_view needs;  ///< the libraries that this feature needs, and their packages
  bool built = false;
};

const std::vector<OptionalPart>& optional_parts();

/// Returns a message that names the libraries which an optional feature needs, or an empty string
/// if this build has the feature.
std::string why_left_out(std::string_view part);

}  // namespace fastalign
