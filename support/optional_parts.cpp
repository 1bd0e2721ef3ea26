#include "support/optional_parts.hpp"

#include "support/names.hpp"

#include <fmt/format.h>

namespace fastalign {

const std::vector<OptionalPart>& optional_parts() {
  static const std::vector<OptionalPart> parts{
#include <optional_parts.inc>
  };
  return parts;
}

std::string why_left_out(std::string_view part) {
  const OptionalPart& known = optional_parts()[find_name(part, optional_parts(), "part")];
  return known.built ? "" : fmt::format("{} needs a build with {}", known.purpose, known.needs);
}

}  // namespace fastalign
