#include <fastalign/experiments/bench/axis_values.hpp>

#include <fastalign/experiments/data/catalogue.hpp>
#include <fastalign/kernels/base/errors.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace fastalign::bench {
namespace {

constexpr std::int64_t kMostNodes = std::numeric_limits<Index>::max();
constexpr std::int64_t kMostThreads = 4096;
constexpr std::int64_t kMostRanks = 100000;
// Fewer leave no pair to test on once the anchors are drawn.
constexpr std::int64_t kFewestNodes = 2;

template <class Number>
bool parse_whole_text(const std::string& text, Number& value) {
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end;
}

void respell_counts(const char* flag, std::vector<std::string>& values, std::int64_t least,
                    std::int64_t most, const char* word = nullptr) {
  for (std::string& value : values) {
    if (word != nullptr && value == word) continue;
    value = std::to_string(parse_integer(flag, value, least, most));
  }
}

}  // namespace

void require_among(const char* axis, const std::vector<std::string>& values,
                   const std::vector<std::string>& known) {
  for (const std::string& value : values) {
    if (std::find(known.begin(), known.end(), value) != known.end()) continue;
    throw InputError(
        fmt::format("unknown {} '{}': choose from {}", axis, value, fmt::join(known, ", ")));
  }
}

std::int64_t parse_integer(std::string_view flag, const std::string& text, std::int64_t least,
                           std::int64_t most) {
  std::int64_t value = 0;
  if (parse_whole_text(text, value) && value >= least && value <= most) return value;
  throw InputError(
      fmt::format("{}: '{}' is not a whole number from {} to {}", flag, text, least, most));
}

double parse_amount(std::string_view flag, const std::string& text) {
  double value = 0;
  if (parse_whole_text(text, value) && std::isfinite(value) && !std::signbit(value)) return value;
  throw InputError(fmt::format("{}: '{}' is not a number from 0 up", flag, text));
}

AxisValues validated(AxisValues values, const Kernels& kernels) {
  for (const std::string& name : values.datasets) find_dataset(name);
  for (const std::string& name : values.kernels) kernel_named(kernels, name);
  for (const std::string& name : values.products) parse_products(name);
  for (const std::string& name : values.fusion) parse_fusion(name);
  for (const std::string& name : values.precisions) parse_precision(name);
  for (const std::string& degree : values.degrees) parse_amount("--degree", degree);
  require_among("graph", values.graphs, graph_families());
  for (const std::string& name : values.devices) parse_device(name);
  respell_counts("--sizes", values.sizes, kFewestNodes, kMostNodes);
  respell_counts("--width", values.widths, 1, kMostNodes, "full");
  respell_counts("--block-width", values.block_widths, 1, kMostNodes, "auto");
  respell_counts("--candidates", values.candidates, 1, kMostCandidates, "all");
  respell_counts("--ranks", values.ranks, 1, kMostRanks);
  respell_counts("--threads", values.threads, 1, kMostThreads);
  return values;
}

}  // namespace fastalign::bench
