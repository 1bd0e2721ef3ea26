#include "io/tables/table_options.hpp"

#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/text/input.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace fastalign {

std::string TableFile::advice(const std::string& name, const std::string& value) const {
  return spelled(name, value, role);
}

void set_choice(TableOptions& options, std::string_view name, std::string_view value) {
  const auto place_in = [&](std::initializer_list<std::string_view> choices) {
    const auto* found = std::find(choices.begin(), choices.end(), value);
    if (found != choices.end()) return static_cast<int>(found - choices.begin());
    throw InputError(fmt::format("{} is {}: choose from {}", spelled(name), shown(value),
                                 fmt::join(choices.begin(), choices.end(), ", ")));
  };
  if (name == "weights") {
    options.weights = static_cast<Weights>(
        place_in({"auto", "given", "absolute", "positive", "none", "distance", "pvalue"}));
  }
  if (name == "repeats")
    options.repeats = static_cast<Repeats>(place_in({"auto", "largest", "sum"}));
  if (name == "absent") options.absent = static_cast<Absent>(place_in({"refuse", "skip"}));
  if (name == "first_node") options.first_node = place_in({"0", "1"});
}

}  // namespace fastalign
