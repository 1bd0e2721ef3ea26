#include "experiments/bench/cases/selection.hpp"
#include "kernels/runtime/runtime.hpp"

#include "experiments/data/catalogue.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <limits>

namespace fastalign::bench {
namespace {

constexpr std::int64_t kMostNodes = std::numeric_limits<Index>::max();
constexpr std::int64_t kMostRanks = 100000;
// Fewer leave no pair to test on once the anchors are drawn.
constexpr std::int64_t kFewestNodes = 2;

void respell_counts(const char* flag, std::vector<std::string>& values, std::int64_t least,
                    std::int64_t most, const char* word = nullptr) {
  for (std::string& value : values) {
    if (word != nullptr && value == word) continue;
    value = std::to_string(parse_whole(flag, value, least, most));
  }
}

}  // namespace

std::int64_t parse_whole(std::string_view flag, const std::string& text, std::int64_t least,
                         std::int64_t most) {
  const std::optional<std::int64_t> value = parse_integer(text);
  if (value && *value >= least && *value <= most) return *value;
  throw InputError(
      fmt::format("{}: '{}' is not a whole number from {} to {}", flag, text, least, most));
}

double parse_amount(std::string_view flag, const std::string& text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error == std::errc() && stop == end && std::isfinite(value) && !std::signbit(value))
    return value;
  throw InputError(fmt::format("{}: '{}' is not a number from 0 up", flag, text));
}

AxisValues validated(AxisValues values, const Kernels& kernels) {
  for (const std::string& name : values.datasets) find_dataset(name);
  for (const std::string& name : values.kernels) kernel_among(kernels, name);
  for (const auto& [axis, texts] : values.variants) {
    Variant trial;
    for (const std::string& text : texts) kernel_axis(axis).set(trial, text);
  }
  // So that one can ask what is given.
  for (const Axis& axis : kernel_axes()) values.variants[axis.name];
  for (const std::string& degree : values.degrees) parse_amount("--degree", degree);
  for (const std::string& name : values.graphs) find_name(name, graph_families(), "graph");
  for (const std::string& name : values.schedules) model_parameter("schedule").value_of(name);
  respell_counts("--sizes", values.sizes, kFewestNodes, kMostNodes);
  respell_counts("--width", values.widths, 1, kMostNodes, "full");
  respell_counts("--ranks", values.ranks, 1, kMostRanks);
  respell_counts("--threads", values.threads, 1, kMostThreads);
  return values;
}

}  // namespace fastalign::bench
