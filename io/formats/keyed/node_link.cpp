#include "io/formats/readers.hpp"

#include "io/formats/keyed/field_document.hpp"
#include "io/formats/node_map.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <utility>

namespace fastalign {
namespace {

/// Handles nlohmann's SAX events, and stores the contents of the lists of nodes and edges.
class NodeLinkEvents {
 public:
  NodeLinkEvents(const Text& text, FieldDocument& document) : text_(text), document_(document) {}

  bool has_edges = false;
  bool ends_are_numbers = true;

  bool key(std::string& name) {
    key_ = name;
    return true;
  }
  bool start_object(size_t /*size*/) {
    const Place outer = open_.empty() ? Place::graph : open_.back();
    if (outer == Place::list) document_.begin(kind_, 0);
    // Some JSON formats, such as that of Cytoscape.js, wrap the lists of nodes and edges in an
    // inner object called "graph" or "elements".
    if (open_.empty() || (outer == Place::graph && (key_ == "graph" || key_ == "elements")))
      return enter(Place::graph);
    if (outer == Place::list) return enter(Place::item);
    if (outer == Place::item && (key_ == "data" || key_ == "attributes")) return enter(Place::item);
    // An edge's source or target may be a whole node object instead of an id, as the D3 library
    // writes it after laying out a graph.
    if (outer == Place::item && is_end()) return enter(Place::end);
    return enter(Place::other);
  }
  bool start_array(size_t /*size*/) {
    if (open_.empty()) fail("expected an object with 'nodes' and 'links', but this is a list");
    if (open_.back() == Place::list) fail("a node or an edge must be an object, but one is a list");
    if (open_.back() == Place::item && (is_end() || key_ == "id")) return enter(Place::tuple);
    const bool edges = key_ == "links" || key_ == "edges";
    if (open_.back() != Place::graph || !(edges || key_ == "nodes")) return enter(Place::other);
    if (std::exchange(edges ? has_edges : has_nodes_, true)) {
      fail(fmt::format("there are two lists of {}", edges ? "edges" : "nodes"));
    }
    kind_ = edges ? Item::edge : Item::node;
    return enter(Place::list);
  }
  bool end_object() {
    open_.pop_back();
    return true;
  }
  bool end_array() {
    // networkx writes a node id that is a Python tuple, such as (0, 1), as a JSON list. The id is
    // turned back into the tuple's spelling.
    if (open_.back() == Place::tuple) document_.add(field_, "(" + tuple_ + ")", false);
    return end_object();
  }
  bool boolean(bool value) {
    const bool in_graph = !open_.empty() && open_.back() == Place::graph;
    if (in_graph && key_ == "directed") document_.directed = value;
    return take(value ? "true" : "false", false);
  }
  bool string(std::string& value) {
    if (value.find('\0') != std::string::npos) fail("a string holds a zero byte");
    return take(value, false);
  }
  bool number_integer(std::int64_t value) { return take(std::to_string(value), true); }
  bool number_unsigned(std::uint64_t value) { return take(std::to_string(value), true); }
  bool number_float(double /*value*/, const std::string& text) { return take(text, true); }
  static bool null() { return true; }
  static bool binary(nlohmann::json::binary_t& /*value*/) { return true; }
  bool parse_error(size_t at, const std::string& token, const std::exception& /*error*/) const {
    fail_at(text_.path, text_.line_at(at - 1), "malformed JSON near " + shown(token));
  }

 private:
  enum class Place { graph, list, item, end, tuple, other };

  bool is_end() const { return kind_ == Item::edge && (key_ == "source" || key_ == "target"); }

  bool enter(Place place) {
    if (open_.size() == kMostNesting) {
      fail(fmt::format("the JSON is nested deeper than the limit of {}", kMostNesting));
    }
    if (!open_.empty() && open_.back() == Place::tuple) fail("an id holds a list or an object");
    if (place == Place::end || place == Place::tuple) {
      field_ = key_;
      tuple_.clear();
      ends_are_numbers = false;
    }
    open_.push_back(place);
    return true;
  }

  bool take(const std::string& value, bool numeric) {
    const Place place = open_.empty() ? Place::other : open_.back();
    if (place == Place::list) {
      document_.begin(kind_, 0);
      document_.add("id", value, numeric);
    }
    if (place == Place::tuple) tuple_ += (tuple_.empty() ? "" : ", ") + value;
    if (place == Place::end && key_ == "id") document_.add(field_, value, numeric);
    if (place != Place::item) return true;
    if (kind_ == Item::edge && key_ == "from") key_ = "source";
    if (kind_ == Item::edge && key_ == "to") key_ = "target";
    if (is_end()) ends_are_numbers = ends_are_numbers && numeric;
    document_.add(key_, value, numeric);
    return true;
  }

  [[noreturn]] void fail(std::string_view cause) const { fail_at(text_.path, 0, cause); }

  const Text& text_;
  FieldDocument& document_;
  std::vector<Place> open_;
  std::string key_;
  std::string field_;  ///< the key whose object or list is being parsed
  std::string tuple_;
  Item kind_ = Item::node;
  bool has_nodes_ = false;
};

/// True if both ends of every edge pass the test.
template <class Test>
bool all_ends(const FieldDocument& document, const Test& test) {
  for (size_t edge = 0; edge < document.count(Item::edge); ++edge) {
    for (const char* end : {"source", "target"}) {
      if (!test(document.required(Item::edge, edge, end))) return false;
    }
  }
  return true;
}

/// Works out how the edges refer to their nodes: by id, by another property, or by position in the
/// list of nodes, as in files from D3 and networkx 1.
void identify_nodes(FieldDocument& document, bool ends_are_numbers, Text& text) {
  const size_t nodes = document.count(Item::node);
  if (nodes == 0) return;
  const auto is_named_by = [&](const char* key) {
    if (!document.data(Item::node, 0, key)) return false;
    Labels names;
    for (size_t node = 0; node < nodes; ++node)
      names.add(document.data(Item::node, node, key).value_or(""));
    return all_ends(document, [&](std::string_view end) { return names.find(end).has_value(); });
  };
  const auto is_place = [&](std::string_view end) {
    return static_cast<size_t>(parse_integer(end).value_or(-1)) < nodes;
  };
  const bool may_be_places = ends_are_numbers && all_ends(document, is_place);
  const bool has_ids = document.data(Item::node, 0, "id").has_value();
  if (has_ids && (!may_be_places || is_named_by("id"))) return;
  if (may_be_places) {
    document.identify_by_place();
    text.remarks.emplace_back("links by position");
    return;
  }
  for (const char* key : {"key", "name", "label"}) {
    if (is_named_by(key)) return document.identify_by(key);
  }
}

/// Puts quotes around each bare NaN and Infinity, which Python writes but JSON does not allow.
void quote_non_finite(std::string& json) {
  if (json.find("NaN") == std::string::npos && json.find("Infinity") == std::string::npos) return;
  bool in_string = false;
  std::string quoted;
  size_t copied = 0;
  for (size_t k = 0; k < json.size(); ++k) {
    if (json[k] == '"') in_string = !in_string;
    if (in_string) {
      k += json[k] == '\\' ? 1 : 0;
      continue;
    }
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (json[k] != word[0] || json.compare(k, word.size(), word) != 0) continue;
      quoted.append(json, copied, k - copied).append(1, '"').append(word).append(1, '"');
      copied = k + word.size();
      k = copied - 1;
      break;
    }
  }
  if (copied > 0) json = std::move(quoted.append(json, copied));
}

}  // namespace

bool is_json(const Text& text) {
  const size_t start = std::min(text.content.find_first_not_of("[ \t\n"), text.content.size());
  const std::string opening = text.content.substr(start, 256);
  // A JSON list of lists is not a supported graph, but is detected as JSON so that the JSON reader
  // rejects it with a clear error.
  const bool is_list = starts_with(text.content, "[[") &&
                       opening.find_first_of("\"0123456789") == 0 &&
                       opening.find("],") != std::string::npos;
  return is_list || is_node_map({{}, opening, {}});
}

EdgeList read_node_link(Text& text, const TableFile& file) {
  FieldDocument document(text, "node-link JSON");
  document.made_up = MadeUpIds::serial;
  NodeLinkEvents events(text, document);
  quote_non_finite(text.content);
  nlohmann::json::sax_parse(text.content, &events);
  if (!events.has_edges) fail_at(text.path, 0, "the JSON has no list called 'links' or 'edges'");
  identify_nodes(document, events.ends_are_numbers, text);
  return read_keyed_graph(document, text, file);
}

}  // namespace fastalign
