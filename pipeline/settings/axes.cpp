#include "pipeline/settings/tables.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/text/numbers.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace fastalign {
namespace {

Axis tuning_axis(const char* name, int Variant::*field, std::vector<std::string_view> words,
                 const char* help, const char* label = "") {
  const std::vector<TuningParameter>& parameters = tuning_parameters();
  return {name,
          field,
          std::move(words),
          0,
          help,
          label,
          parameters[find_name(name, parameters, "tuning parameter")].values};
}

}  // namespace

std::map<std::string, int> Variant::given_tuning() const {
  std::map<std::string, int> given;
  for (const Axis& axis : kernel_axes()) {
    const auto value = static_cast<int>(axis.field.get(*this));
    if (!axis.values.empty() && value >= 0) given[axis.name] = value;
  }
  return given;
}

Tuning Variant::given_over(Tuning base) const {
  const std::map<std::string, int> given = given_tuning();
  for (const TuningParameter& parameter : tuning_parameters()) {
    const auto found = given.find(std::string(parameter.name));
    if (found != given.end()) base.*parameter.field = found->second;
  }
  return base;
}

const std::vector<Axis>& kernel_axes() {
  const auto all = [](const auto& names) { return std::vector(names.begin(), names.end()); };
  static const std::vector<Axis> axes{
      {"products", &Variant::products, all(kProductNames), 0,
       "the implementation of the matrix products", "products"},
      {"fusion", &Variant::fusion, all(kSwitchNames), 0, "whether passes over a matrix are fused",
       "fusion"},
      {"precision", &Variant::precision, all(kPrecisionNames), 0, "how the matrices are stored",
       "precision"},
      {"device", &Variant::device, all(kDeviceNames), 0, "where the kernels run", "device"},
      tuning_axis("block_width", &Variant::block_width, {"auto", "guess"},
                  "b_c, the columns in a panel of a left product; guess ignores the tuning file",
                  "b_c"),
      tuning_axis("strip_height", &Variant::strip_height, {"auto"},
                  "the rows in a strip of a right product"),
      tuning_axis("preload", &Variant::preload, {"auto"},
                  "whether the next strip is read while this one is in use"),
      tuning_axis("solver_width", &Variant::solver_width, {"auto"},
                  "the columns in a panel of the position solver"),
      tuning_axis("sinkhorn_teams", &Variant::sinkhorn_teams, {"auto"},
                  "on a GPU, Sinkhorn's teams for each multiprocessor"),
      tuning_axis("team_rows", &Variant::team_rows, {"auto"},
                  "on a GPU, the rows that a Sinkhorn team reads at a time"),
      tuning_axis("loads_in_flight", &Variant::loads_in_flight, {"auto"},
                  "on a GPU, the non-zeros that a thread of the cost update loads at a time"),
      {"candidates",
       &Variant::candidates,
       {"all"},
       kMostCandidates,
       "the matches that the plan keeps for each node; a count such as 32 approximates the model "
       "in linear memory"},
      {"classes", &Variant::classes, all(kAutomaticSwitchNames), 0,
       "whether indistinguishable nodes share a row of the plan, which saves time and changes no "
       "result"},
      {"compression", &Variant::compression, all(kAutomaticSwitchNames), 0,
       "whether large problems move fewer bytes, at the price of an error near 1e-4 in the plan"}};
  return axes;
}

const Axis& kernel_axis(std::string_view name) {
  return kernel_axes()[find_name(name, kernel_axes(), "axis")];
}

std::string Axis::text_of(const Variant& variant) const {
  const auto value = static_cast<int>(field.get(variant));
  const auto place = static_cast<size_t>(values.empty() ? value : -1 - value);
  return place < words.size() ? std::string(words[place]) : std::to_string(value);
}

void Axis::set(Variant& variant, const std::string& text) const {
  if (!values.empty()) {
    if (const auto word = std::find(words.begin(), words.end(), text); word != words.end())
      return field.set(variant, static_cast<double>(words.begin() - word - 1));
    const std::int64_t value = parse_integer(text).value_or(-1);
    if (std::count(values.begin(), values.end(), value) > 0)
      return field.set(variant, static_cast<double>(value));
    throw InputError(fmt::format("{}: {} is not one of {}, {}", spelled(name), shown(text),
                                 fmt::join(words, ", "), fmt::join(values, ", ")));
  }
  if (most == 0 || text == words[0])
    return field.set(variant, static_cast<double>(find_name(text, words, name)));
  const std::int64_t count = parse_integer(text).value_or(0);
  if (count >= 1 && count <= most) return field.set(variant, static_cast<double>(count));
  throw InputError(fmt::format("{}: {} is not {}, or a whole number from 1 to {}", spelled(name),
                               shown(text), words[0], most));
}

std::string Axis::meaning() const {
  std::string listed = text_of({});
  for (const std::string_view word : words) {
    if (word != text_of({})) listed += fmt::format(", {}", word);
  }
  for (const int value : values) listed += fmt::format(", {}", value);
  return fmt::format("{}{}: {}", listed, most > 0 ? ", or a count" : "", help);
}

}  // namespace fastalign
