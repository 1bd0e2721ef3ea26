#include "pipeline/settings/tables.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>

#include <climits>

namespace fastalign {

const std::vector<Axis>& kernel_axes() {
  const auto all = [](const auto& names) { return std::vector(names.begin(), names.end()); };
  static const std::vector<Axis> axes{
      {"products", &Variant::products, all(kProductNames), 0, "who multiplies", "products"},
      {"fusion", &Variant::fusion, all(kSwitchNames), 0, "whether passes are joined", "fusion"},
      {"precision", &Variant::precision, all(kPrecisionNames), 0, "how the matrices are stored",
       "precision"},
      {"device", &Variant::device, all(kDeviceNames), 0, "where the kernels run", "device"},
      {"block_width",
       &Variant::block_width,
       {"auto"},
       INT_MAX,
       "b_c, a power of two from 8 to 256",
       "b_c"},
      {"candidates",
       &Variant::candidates,
       {"all"},
       kMostCandidates,
       "how many to keep for each node, such as 32: approximate, in linear memory"},
      {"classes", &Variant::classes, all(kClassesNames), 0,
       "whether nodes that cannot be told apart share a row, which gives the same plan sooner"}};
  return axes;
}

const Axis& kernel_axis(std::string_view name) {
  return kernel_axes()[find_name(name, kernel_axes(), "axis")];
}

std::string Axis::text_of(const Variant& variant) const {
  const auto value = static_cast<size_t>(field.get(variant));
  return value < words.size() ? std::string(words[value]) : std::to_string(value);
}

void Axis::set(Variant& variant, const std::string& text) const {
  if (most == 0 || text == words[0])
    return field.set(variant, static_cast<double>(find_name(text, words, name)));
  const std::int64_t count = parse_integer(text).value_or(0);
  if (count >= 1 && count <= most) return field.set(variant, static_cast<double>(count));
  throw InputError(fmt::format("{}: {} is not {}, or a whole number from 1 to {}", spelled(name),
                               shown(text), words[0], most));
}

std::string Axis::meaning() const {
  std::string values = text_of({});
  for (const std::string_view word : words) {
    if (word != text_of({})) values += fmt::format(", {}", word);
  }
  return fmt::format("{}{}: {}", values, most > 0 ? ", or a count" : "", help);
}

}  // namespace fastalign
