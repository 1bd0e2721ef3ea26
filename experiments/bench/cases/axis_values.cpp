#include "experiments/bench/cases/selection.hpp"
#include "kernels/runtime/runtime.hpp"

#include "experiments/data/catalogue.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

namespace fastalign::bench {
namespace {

constexpr std::int64_t kMostNodes = std::numeric_limits<Index>::max();
constexpr std::int64_t kMostRanks = 100000;
// Fewer nodes would leave no pair to test on once the anchors are drawn.
constexpr std::int64_t kFewestNodes = 2;

void respell_counts(const char* flag, std::vector<std::string>& values, std::int64_t least,
                    std::int64_t most, const char* word = nullptr) {
  for (std::string& value : values) {
    if (word != nullptr && value == word) continue;
    value = std::to_string(parse_whole(flag, value, least, most));
  }
}

std::string respelled(const ModelParameter& parameter, const std::string& text) {
  const std::string flag = spelled(parameter.name);
  Parameters trial;
  trial.schedule = Schedule::fixed;
  // validate() rejects too small a sum of these three cost weights, but only one parameter is known
  // here. Setting each weight to 1 keeps that check from failing.
  trial.lambda_p = trial.lambda_n = trial.lambda_a = 1;
  parameter.field.set(
      trial, !parameter.words.empty() ? parameter.value_of(text)
             : parameter.field.is_real
                 ? parse_amount(flag, text)
                 : static_cast<double>(parse_whole(flag, text, std::llround(parameter.least),
                                                   std::llround(parameter.most))));
  validate(trial);
  return parameter.text_of(trial);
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

void validate_values(AxisValues& values) {
  for (const std::string& name : values.datasets) find_dataset(name);
  // operator[] creates an entry for every kernel setting, even one that has no values, so that
  // callers can look any of them up.
  for (const Axis& axis : kernel_axes()) {
    Variant trial;
    for (const std::string& text : values.variants[axis.name]) axis.set(trial, text);
  }
  for (const ModelParameter& parameter : model_parameters()) {
    for (std::string& text : values.parameters[parameter.name]) text = respelled(parameter, text);
  }
  for (const std::string& name : values.parameters["preset"]) preset(name, 1, 1);
  for (const std::string& degree : values.degrees) parse_amount("--degree", degree);
  for (const std::string& ratio : values.anchor_ratios) {
    if (parse_amount("--anchor-ratio", ratio) > 1)
      throw InputError(fmt::format("--anchor-ratio: '{}' is not a number from 0 to 1", ratio));
  }
  for (const std::string& name : values.graphs) find_name(name, graph_families(), "graph");
  for (const std::string& word : values.reorders) find_name(word, kSwitchNames, "reorder");
  respell_counts("--sizes", values.sizes, kFewestNodes, kMostNodes);
  respell_counts("--seed", values.seeds, 0, std::numeric_limits<std::int64_t>::max());
  respell_counts("--width", values.widths, 1, kMostNodes, "full");
  respell_counts("--ranks", values.ranks, 1, kMostRanks);
  respell_counts("--threads", values.threads, 1, kMostThreads);
  for (auto matrix = values.matrices.begin(); matrix != values.matrices.end(); ++matrix) {
    const auto is_namesake = [&](const OwnProblem& other) { return other.name == matrix->name; };
    if (std::none_of(values.matrices.begin(), matrix, is_namesake)) continue;
    throw InputError(
        fmt::format("two matrices are called {}: rename one of the files", matrix->name));
  }
}

}  // namespace fastalign::bench
