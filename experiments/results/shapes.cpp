#include "experiments/results/shapes.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <optional>
#include <sstream>
#include <vector>

namespace fastalign::compare {
namespace {

using nlohmann::json;

struct Shape {
  const char* path;  ///< a JSON path such as "context/caches/*", with * for every item
  const char* type;
  /// Lists the members of the object at `path` that must have `type`. If it is empty, the value at
  /// `path` itself must have that type.
  const char* keys = "";
};

const std::vector<Shape> kShapes{
    {"context", "object"},
    {"context", "string", "host_name date library_build_type"},
    {"context", "number", "num_cpus other_load"},
    {"context", "array", "caches cases threads calibration"},
    {"context/caches/*", "object"},
    {"context/build", "string", "commit id"},
    {"context/build", "boolean", "dirty"},
    {"context/shard", "object"},
    {"context/shard", "number", "index count"},
    {"benchmarks/*", "object"},
    {"benchmarks/*", "string",
     "name run_name run_type aggregate_name time_unit error_message skip_message"},
    {"benchmarks/*", "number", "real_time iterations process family_index peak_rss_bytes mrr"},
    {"benchmarks/*", "boolean", "error_occurred"}};

struct Part {
  std::string place;
  const json* value;
};

std::vector<Part> parts_at(const json& document, const char* path) {
  std::vector<Part> parts{{"", &document}};
  std::istringstream keys(path);
  for (std::string key; std::getline(keys, key, '/');) {
    std::vector<Part> inner;
    for (const auto& [place, value] : parts) {
      if (value->contains(key))
        inner.push_back(
            {fmt::format("{}{}{}", place, place.empty() ? "" : ".", key), &(*value)[key]});
      for (size_t k = 0; key == "*" && value->is_array() && k < value->size(); ++k) {
        inner.push_back({fmt::format("{}[{}]", place, k), &(*value)[k]});
      }
    }
    parts = std::move(inner);
  }
  return parts;
}

std::optional<std::string> wrong_type(const Part& part, const std::string& type) {
  constexpr size_t kLongestQuote = 40;
  // JSON writers put null for a number that is not finite, so null counts as a number.
  if (part.value->type_name() == type || (type == "number" && part.value->is_null())) return {};
  const std::string text = part.value->dump(-1, ' ', true, json::error_handler_t::replace);
  return fmt::format("{} is {}{}, but must be {} {}", part.place, text.substr(0, kLongestQuote),
                     text.size() > kLongestQuote ? "..." : "",
                     type == "object" || type == "array" ? "an" : "a", type);
}

std::optional<std::string> first_wrong_type(const Part& part, const Shape& shape) {
  if (*shape.keys == '\0') return wrong_type(part, shape.type);
  std::istringstream keys(shape.keys);
  for (std::string key; keys >> key;) {
    if (!part.value->contains(key)) continue;
    const Part member{fmt::format("{}.{}", part.place, key), &part.value->at(key)};
    if (auto fault = wrong_type(member, shape.type)) return fault;
  }
  return {};
}

}  // namespace

std::string misshapen_part(const json& document, const std::string& otherwise) {
  for (const Shape& shape : kShapes) {
    for (const Part& part : parts_at(document, shape.path)) {
      if (const auto fault = first_wrong_type(part, shape)) return *fault;
    }
  }
  for (const auto& [place, row] : parts_at(document, "benchmarks/*")) {
    if (!row->contains("name")) return place + " has no name";
    const bool needs_time = !row->contains("error_occurred") && !row->contains("skipped") &&
                            !row->contains("big_o") && !row->contains("rms");
    if (needs_time && !row->contains("real_time")) return place + " has no real_time";
  }
  return otherwise;
}

}  // namespace fastalign::compare
