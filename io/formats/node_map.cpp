#include "io/formats/node_map.hpp"

#include "support/text/input.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>

namespace fastalign {
namespace {

/// Collects the labels and indices of a flat JSON object from nlohmann's SAX parser. A handler
/// returns false to stop the parse, as it does for a nested object or list.
struct Places {
  std::vector<std::pair<std::uint64_t, std::string>> entries;
  std::string fault = "expected one object that gives each label a whole number from 0";

  bool start_object(size_t /*size*/) const { return entries.empty(); }
  bool key(std::string& label) {
    entries.emplace_back(0, label);
    return !label.empty() && label.find('\0') == std::string::npos;
  }
  bool number_unsigned(std::uint64_t place) {
    if (!entries.empty()) entries.back().first = place;
    return !entries.empty();
  }
  bool parse_error(size_t at, const std::string& /*token*/, const std::exception& /*error*/) {
    fault = fmt::format("malformed JSON at byte {}", at);
    return false;
  }
  static bool end_object() { return true; }
  static bool null() { return false; }
  static bool boolean(bool /*value*/) { return false; }
  static bool number_integer(std::int64_t /*value*/) { return false; }
  static bool number_float(double /*value*/, const std::string& /*text*/) { return false; }
  static bool string(std::string& /*value*/) { return false; }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return false; }
  static bool start_array(size_t /*size*/) { return false; }
  static bool end_array() { return false; }
};

}  // namespace

bool is_node_map(const Text& text) {
  const std::string& json = text.content;
  const size_t brace = json.find_first_not_of(" \t\n");
  if (brace == std::string::npos || json[brace] != '{') return false;
  const size_t quote = json.find_first_not_of(" \t\n", brace + 1);
  return quote != std::string::npos && json[quote] == '"';
}

Labels read_node_map(const Text& text) {
  Places places;
  if (!nlohmann::json::sax_parse(text.content, &places)) fail_at(text.path, 0, places.fault);
  std::sort(places.entries.begin(), places.entries.end());
  Labels labels;
  for (const auto& [place, label] : places.entries) {
    if (place != static_cast<std::uint64_t>(labels.size())) {
      fail_at(text.path, 0,
              fmt::format("{} has the place {}, but the places must count from 0, each once, and "
                          "the next is {}",
                          shown(label), place, labels.size()));
    }
    if (labels.find(label)) fail_at(text.path, 0, shown(label) + " has two places");
    labels.add(label);
  }
  return labels;
}

}  // namespace fastalign
