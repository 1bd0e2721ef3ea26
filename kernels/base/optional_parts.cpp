#include <fastalign/kernels/base/optional_parts.hpp>

#include <fmt/format.h>

#include <stdexcept>

namespace fastalign {

const std::vector<OptionalPart>& optional_parts() {
  static const std::vector<OptionalPart> parts{
#include <fastalign/optional_parts.inc>
  };
  return parts;
}

std::string why_left_out(std::string_view part) {
  for (const OptionalPart& known : optional_parts()) {
    if (known.name != part) continue;
    if (known.built) return {};
    return fmt::format("{} needs a build with {}", known.purpose, known.needs);
  }
  throw std::logic_error(fmt::format("there is no optional part '{}'", part));
}

}  // namespace fastalign
