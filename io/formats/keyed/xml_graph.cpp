#include "io/formats/readers.hpp"

#include "io/containers/xml.hpp"
#include "io/formats/keyed/keyed_document.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace fastalign {
namespace {

/// The element and attribute names of one XML graph format. A name is empty if the format lacks it.
struct XmlDialect {
  std::string_view title;
  std::string_view root;
  MadeUpIds made_up;
  const char* direction;  ///< the graph's attribute that says whether it is directed
  const char* edge_direction;
  std::string_view declaration;  ///< the XML element that declares a node or edge property
  const char* declared_name;
  const char* declared_type;
  std::string_view data;  ///< the XML element that holds the value of a property
  const char* data_key;
  /// The XML attribute that holds a value, or an empty string if the element's text holds it.
  const char* data_value;
  bool strict;  ///< true if unknown elements in a graph are errors
};

// clang-format off
constexpr std::array<XmlDialect, 3> kXmlDialects{{
    {"GraphML", "graphml", MadeUpIds::serial, "edgedefault", "directed", "key", "attr.name", "attr.type", "data", "key", "", true},
    {"GEXF", "gexf", MadeUpIds::numbers, "defaultedgetype", "type", "attribute", "title", "type", "attvalue", "for", "value", false},
    {"XGMML", "graph", MadeUpIds::all, "directed", "cy:directed", "", "", "type", "att", "name", "value", false}}};
// clang-format on

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_numeric_type(std::string_view type) {
  return is_one_of(type, {"int", "integer", "long", "float", "double", "real"});
}

std::string without_padding(std::string text) {
  text.erase(text.find_last_not_of(" \t\n\r") + 1);
  return text.erase(0, text.find_first_not_of(" \t\n\r"));
}

bool is_timed(pugi::xml_node value) {
  const auto is_time = [](pugi::xml_attribute given) {
    return is_one_of(given.name(), {"start", "end", "startopen", "endopen", "timestamp"});
  };
  return !value.find_attribute(is_time).empty();
}

class XmlGraph : public KeyedDocument {
 public:
  explicit XmlGraph(const Text& text) : text_(text) {
    const pugi::xml_node root = parse_xml(text, document_);
    const auto is_its = [&](const XmlDialect& dialect) { return dialect.root == tag_of(root); };
    const auto* found = std::find_if(kXmlDialects.begin(), kXmlDialects.end(), is_its);
    if (found == kXmlDialects.end()) {
      fail_in(root, fmt::format("this is XML of the kind {}, not GraphML, GEXF or XGMML",
                                shown(root.name())));
    }
    names_ = *found;
    title = names_.title;
    weight_defaults_to_one = title == "GEXF";
    made_up = names_.made_up;
    if (!root.next_sibling().empty()) {
      fail_in(root.next_sibling(), fmt::format("more follows </{}>", names_.root));
    }
    add_graph(names_.root == "graph" ? root : only_graph(root));
    // GraphML does not define <edge weight="...">, so that attribute is read only if the file
    // declares no numeric property for edges.
    const auto may_weigh = [](const auto& key) { return key.second.numeric; };
    if (!names_.strict || std::none_of(edge_keys.begin(), edge_keys.end(), may_weigh)) {
      add_plain_key(Item::edge, "weight");
    }
    if (!names_.strict) add_plain_key(Item::node, "label");
  }

  size_t count(Item kind) const override { return elements(kind).size(); }

  std::string_view required(Item kind, size_t item, const char* field) const override {
    return attribute_of(elements(kind)[item], field);
  }

  std::optional<std::string> data(Item kind, size_t item, std::string_view name) const override {
    const pugi::xml_node element = elements(kind)[item];
    const DataKeys& keys = kind == Item::node ? node_keys : edge_keys;
    const pugi::xml_node wrapper = child_of(element, "attvalues");
    std::optional<std::string> value;
    for (pugi::xml_node part : wrapper.empty() ? element : wrapper) {
      const auto key = tag_of(part) == names_.data ? keys.find(key_of(part)) : keys.end();
      if (key == keys.end() || key->second.name != name) continue;
      if (name == kYedLabel) {
        part = part.find_node([](pugi::xml_node inner) { return tag_of(inner) == kYedLabel; });
      }
      std::string text = without_padding(
          *names_.data_value == '\0' ? text_of(part) : part.attribute(names_.data_value).value());
      if (value && is_timed(part)) {
        // In a GEXF graph that changes over time, a property has a value for each period. The
        // largest is kept, just as a repeated edge keeps its largest weight.
        if (parse_plain_number(text) > parse_plain_number(*value)) value = std::move(text);
        continue;
      }
      if (value && *value != text) fail_in(element, "there are two values of " + shown(name));
      if (!text.empty()) value = std::move(text);
    }
    if (value || keys.count(plain_id(name)) == 0) return value;
    std::string plain = without_padding(element.attribute(std::string(name).c_str()).value());
    return plain.empty() ? value : std::move(plain);
  }

  [[noreturn]] void fail(Item kind, size_t item, std::string_view cause) const override {
    fail_in(elements(kind)[item], cause);
  }

 private:
  const std::vector<pugi::xml_node>& elements(Item kind) const {
    return kind == Item::node ? nodes_ : edges_;
  }

  DataKeys& keys_of(Item kind) { return kind == Item::node ? node_keys : edge_keys; }

  /// Returns a key id for a property that is a plain XML attribute, as in <edge weight="2">. The id
  /// begins with a zero byte, which XML forbids, so it cannot clash with a declared key.
  static std::string plain_id(std::string_view name) { return '\0' + std::string(name); }

  void add_plain_key(Item kind, const char* name) {
    const auto has_it = [name](pugi::xml_node element) { return !element.attribute(name).empty(); };
    if (std::none_of(elements(kind).begin(), elements(kind).end(), has_it)) return;
    keys_of(kind).emplace(plain_id(name), DataKey{name, kind == Item::edge});
  }

  pugi::xml_node only_graph(pugi::xml_node root) {
    pugi::xml_node graph;
    for (const pugi::xml_node child : root.children()) {
      const std::string_view tag = tag_of(child);
      if (tag == names_.declaration) declare_key(child, child.attribute("for").as_string("all"));
      if (tag == "node" || tag == "edge")
        fail_in(child, fmt::format("<{}> is outside <graph>", tag));
      if (tag != "graph") continue;
      if (!graph.empty()) fail_in(child, "a second graph begins: save each in a file of its own");
      graph = child;
    }
    if (graph.empty()) fail_in(root, fmt::format("the {} holds no <graph>", title));
    return graph;
  }

  void declare_key(pugi::xml_node element, std::string_view scope) {
    const std::string id(attribute_of(element, "id"));
    const std::string_view drawing = element.attribute("yfiles.type").value();
    DataKey key{element.attribute(names_.declared_name).as_string(id.c_str()),
                is_numeric_type(element.attribute(names_.declared_type).value())};
    if (!drawing.empty()) key.name = drawing == "nodegraphics" ? kYedLabel : drawing;
    if (const pugi::xml_node fallback = child_of(element, "default"); !fallback.empty()) {
      key.fallback = without_padding(text_of(fallback));
    }
    for (const auto& [word, kind] :
         {std::pair("node", Item::node), std::pair("edge", Item::edge)}) {
      if (scope != word && scope != "all") continue;
      const auto [known, is_new] = keys_of(kind).emplace(id, key);
      if (!is_new && known->second.name != key.name) {
        fail_in(element, "a second key has the id " + shown(id));
      }
    }
  }

  void note_direction(pugi::xml_node element, const char* attribute) {
    const pugi::xml_attribute value = element.attribute(attribute);
    directed = directed || value.as_bool() || std::strcmp(value.value(), "directed") == 0;
  }

  /// Adds the nodes and edges inside an XML element. It recurses into nested graphs, whose depth
  /// parse_xml() has already limited.
  void add_graph(pugi::xml_node graph) {
    note_direction(graph, names_.direction);
    for (const pugi::xml_node child : graph.children()) {
      const std::string_view tag = tag_of(child);
      if (tag == "hyperedge")
        fail_in(child, "hyperedges cannot be aligned: replace them with edges");
      if (tag == "node" || tag == "edge") {
        add_item(tag == "node" ? Item::node : Item::edge, child);
      } else if (names_.strict && !is_one_of(tag, {"", "data", "desc"})) {
        fail_in(child, fmt::format("a graph holds nodes and edges, but this is {}", shown(tag)));
      } else if (tag == "attributes") {
        for (const pugi::xml_node key : child) {
          if (!tag_of(key).empty()) declare_key(key, child.attribute("class").as_string("all"));
        }
      } else if (is_one_of(tag, {"nodes", "edges", "att", "graph"})) {
        add_graph(child);
      }
    }
  }

  void add_item(Item kind, pugi::xml_node element) {
    // Cytoscape uses xlink:href to refer to an item of another subnetwork.
    if (!names_.strict && !element.attribute("xlink:href").empty()) return;
    (kind == Item::node ? nodes_ : edges_).push_back(element);
    if (kind == Item::edge) note_direction(element, names_.edge_direction);
    add_parts(kind, element);
  }

  void add_parts(Item kind, pugi::xml_node element) {
    for (const pugi::xml_node part : element.children()) {
      const std::string_view tag = tag_of(part);
      if (tag == "graph" || (!names_.strict && (tag == "nodes" || tag == "edges"))) {
        nested_graphs += tag == "edges" ? 0 : 1;
        add_graph(part);
      } else if (tag == "attvalues" || (tag == "att" && !child_of(part, "graph").empty())) {
        add_parts(kind, part);
      } else if (tag == names_.data) {
        // XGMML files and hand-written files use properties without declaring them, so a property
        // is declared here at its first use.
        const std::string_view id = key_of(part);
        if (id.empty() || keys_of(kind).count(id) > 0) continue;
        const bool numeric = is_numeric_type(part.attribute(names_.declared_type).value());
        keys_of(kind).emplace(id, DataKey{std::string(id), numeric});
      } else if (is_one_of(tag, {"node", "edge", "hyperedge"})) {
        fail_in(part, fmt::format("<{}> is directly inside <{}>", tag, tag_of(element)));
      }
    }
  }

  std::string_view key_of(pugi::xml_node part) const {
    if (names_.strict) return attribute_of(part, names_.data_key);
    // The first version of GEXF names a value's key in the attribute `id`, rather than in `for`.
    return part.attribute(names_.data_key).as_string(part.attribute("id").value());
  }

  std::string_view attribute_of(pugi::xml_node element, const char* attribute) const {
    std::string_view value;
    size_t found = 0;
    for (const pugi::xml_attribute given : element.attributes()) {
      if (std::strcmp(given.name(), attribute) != 0) continue;
      value = given.value();
      ++found;
    }
    if (found != 1 || value.empty()) {
      fail_in(element, fmt::format("<{}> has {} {}", tag_of(element),
                                   found > 1 ? "more than one" : "no", attribute));
    }
    return value;
  }

  [[noreturn]] void fail_in(pugi::xml_node element, std::string_view cause) const {
    fail_at(text_.path, text_.line_at(std::max<std::ptrdiff_t>(element.offset_debug(), 0)), cause);
  }

  const Text& text_;
  pugi::xml_document document_;
  XmlDialect names_{};
  std::vector<pugi::xml_node> nodes_;
  std::vector<pugi::xml_node> edges_;
};

}  // namespace

EdgeList read_graphml(Text& text, const TableFile& file) {
  return read_keyed_graph(XmlGraph(text), text, file);
}

}  // namespace fastalign
