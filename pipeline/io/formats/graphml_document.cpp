#include <fastalign/pipeline/io/formats/graphml_document.hpp>

#include <fastalign/pipeline/io/formats/xml_screen.hpp>
#include <fastalign/pipeline/io/text/input.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

namespace fastalign {
namespace {

/// Without a namespace's prefix. Empty for text.
std::string_view tag_of(pugi::xml_node element) {
  const std::string_view name = element.name();
  return name.substr(name.find(':') + 1);
}

/// Comments and CDATA cut text into pieces.
std::string text_of(pugi::xml_node element) {
  std::string text;
  for (const pugi::xml_node piece : element.children()) text += piece.value();
  text.erase(text.find_last_not_of(" \t\n\r") + 1);
  return text.erase(0, text.find_first_not_of(" \t\n\r"));
}

}  // namespace

GraphmlDocument::GraphmlDocument(const Text& text) : text_(text) {
  const pugi::xml_node root = parse();
  pugi::xml_node graph;
  for (const pugi::xml_node child : root.children()) {
    const std::string_view tag = tag_of(child);
    if (tag == "key") add_key(child);
    if (tag == "node" || tag == "edge") fail(child, fmt::format("<{}> is outside <graph>", tag));
    if (tag != "graph") continue;
    if (!graph.empty()) fail(child, "a second graph begins: save each in a file of its own");
    graph = child;
  }
  if (graph.empty()) fail(root, "the GraphML holds no <graph>");
  add_graph(graph, 0);
}

pugi::xml_node GraphmlDocument::parse() {
  screen_xml(text_);
  const std::string& xml = text_.content;
  const pugi::xml_parse_result result =
      document_.load_buffer(xml.data(), xml.size(), pugi::parse_default, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const auto at = static_cast<size_t>(result.offset);
    const bool at_end = xml.find_first_not_of(" \t\n", at + 1) == std::string::npos;
    fail_at(text_.path, text_.line_at(at),
            "malformed XML: " + (at_end && result.status == pugi::status_end_element_mismatch
                                     ? "the file ends before its elements are closed"
                                     : lower_case(result.description())));
  }
  const pugi::xml_node root = document_.document_element();
  if (tag_of(root) != "graphml") {
    fail(root, fmt::format("this is XML of the kind {}, not GraphML", shown(root.name())));
  }
  if (!root.next_sibling().empty()) fail(root.next_sibling(), "more follows </graphml>");
  return root;
}

void GraphmlDocument::add_key(pugi::xml_node element) {
  const std::string id(required(element, "id"));
  const std::string_view type = element.attribute("attr.type").value();
  const std::string_view drawing = element.attribute("yfiles.type").value();
  GraphmlKey key{element.attribute("attr.name").as_string(id.c_str()),
                 type == "int" || type == "long" || type == "float" || type == "double",
                 {}};
  if (!drawing.empty()) key.name = drawing == "nodegraphics" ? kYedLabel : drawing;
  for (const pugi::xml_node child : element.children()) {
    if (tag_of(child) == "default") key.fallback = text_of(child);
  }
  const std::string_view scope = element.attribute("for").as_string("all");
  for (const auto& [kind, items] : {std::pair("node", &nodes), std::pair("edge", &edges)}) {
    if (scope != kind && scope != "all") continue;
    const auto [known, is_new] = items->keys.emplace(id, key);
    if (!is_new && known->second.name != key.name)
      fail(element, "a second key has the id " + shown(id));
  }
}

void GraphmlDocument::add_graph(pugi::xml_node graph, size_t depth) {
  if (depth == kMostNesting) fail(graph, "graphs are nested deeper than the limit");
  directed = directed || std::strcmp(graph.attribute("edgedefault").value(), "directed") == 0;
  for (const pugi::xml_node child : graph.children()) {
    const std::string_view tag = tag_of(child);
    if (tag.empty() || tag == "data" || tag == "desc") continue;
    if (tag == "hyperedge") fail(child, "hyperedges cannot be aligned: replace them with edges");
    if (tag != "node" && tag != "edge") {
      fail(child, fmt::format("a graph holds nodes and edges, but this is {}", shown(tag)));
    }
    GraphmlItems& items = tag == "node" ? nodes : edges;
    items.elements.push_back(child);
    directed = directed || child.attribute("directed").as_bool();
    for (const pugi::xml_node part : child.children()) {
      const std::string_view inner = tag_of(part);
      if (inner == "graph") {
        ++nested_graphs;
        add_graph(part, depth + 1);
      } else if (inner == "data") {
        // Files that are written by hand leave their keys undeclared.
        const std::string_view id = required(part, "key");
        if (items.keys.count(id) == 0)
          items.keys.emplace(id, GraphmlKey{std::string(id), false, {}});
      } else if (inner == "node" || inner == "edge" || inner == "hyperedge") {
        fail(part, fmt::format("<{}> is directly inside <{}>", inner, tag));
      }
    }
  }
}

std::string_view GraphmlDocument::required(pugi::xml_node element, const char* attribute) const {
  std::string_view value;
  size_t count = 0;
  for (const pugi::xml_attribute given : element.attributes()) {
    if (std::strcmp(given.name(), attribute) != 0) continue;
    value = given.value();
    ++count;
  }
  if (count != 1 || value.empty()) {
    fail(element, fmt::format("<{}> has {} {}", tag_of(element), count > 1 ? "more than one" : "no",
                              attribute));
  }
  return value;
}

std::optional<std::string> GraphmlDocument::data(const GraphmlItems& items, pugi::xml_node element,
                                                 std::string_view name) const {
  std::optional<std::string> value;
  for (pugi::xml_node part : element.children()) {
    if (tag_of(part) != "data" || items.keys.find(required(part, "key"))->second.name != name) {
      continue;
    }
    if (name == kYedLabel) {
      part = part.find_node([](pugi::xml_node inner) { return tag_of(inner) == kYedLabel; });
    }
    std::string text = text_of(part);
    if (value && *value != text) fail(element, "there are two values of " + shown(name));
    if (!text.empty()) value = std::move(text);
  }
  return value;
}

void GraphmlDocument::fail(pugi::xml_node element, std::string_view cause) const {
  fail_at(text_.path, text_.line_at(std::max<std::ptrdiff_t>(element.offset_debug(), 0)), cause);
}

}  // namespace fastalign
