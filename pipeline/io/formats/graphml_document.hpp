#pragma once

#include <fastalign/pipeline/io/text/text.hpp>

#include <pugixml.hpp>

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign {

/// An attribute of nodes or of edges.
struct GraphmlKey {
  std::string name;  ///< its attr.name, else its id
  bool numeric = false;
  std::optional<std::string> fallback;  ///< its <default>
};

/// The nodes or the edges of a file, those of nested graphs included.
struct GraphmlItems {
  std::vector<pugi::xml_node> elements;
  /// By id. networkx gives one name a key for each type of its values.
  std::map<std::string, GraphmlKey, std::less<>> keys;
};

/// What stands for the name of the key under which yEd keeps a node's shape and its text.
inline constexpr std::string_view kYedLabel = "NodeLabel";

/// The structure of a GraphML file. Every failure is an InputError that names file and line.
class GraphmlDocument {
 public:
  explicit GraphmlDocument(const Text& text);

  GraphmlItems nodes;
  GraphmlItems edges;
  size_t nested_graphs = 0;
  bool directed = false;

  /// An XML attribute that the element must have once, and not empty.
  std::string_view required(pugi::xml_node element, const char* attribute) const;

  /// The trimmed data of one of `items` under a key of that name, if it has any.
  std::optional<std::string> data(const GraphmlItems& items, pugi::xml_node element,
                                  std::string_view name) const;

  [[noreturn]] void fail(pugi::xml_node element, std::string_view cause) const;

 private:
  pugi::xml_node parse();
  void add_key(pugi::xml_node element);
  void add_graph(pugi::xml_node graph, size_t depth);

  const Text& text_;
  pugi::xml_document document_;
};

}  // namespace fastalign
