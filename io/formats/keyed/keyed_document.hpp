#pragma once

#include "io/edges/edge_list.hpp"

#include <map>

namespace fastalign {

enum class Item { node, edge };

/// A property of nodes or of edges.
struct DataKey {
  std::string name;
  bool numeric = false;
  std::optional<std::string> fallback{};  ///< for an item that lacks it
};

/// By id. networkx gives one name a key for each type of its values.
using DataKeys = std::map<std::string, DataKey, std::less<>>;

/// What stands for the name of the key under which yEd keeps a node's shape and its text.
inline constexpr std::string_view kYedLabel = "NodeLabel";

/// Which ids a format's writers make up, keeping the user's names as data.
enum class MadeUpIds {
  serial,   ///< those such as n12, and Cytoscape's
  numbers,  ///< those, and numbers
  all
};

/// A file whose nodes have ids, and whose nodes and edges have data under keys. Items are counted
/// from 0. Every failure is an InputError that names the file and the place.
class KeyedDocument {
 public:
  virtual ~KeyedDocument() = default;

  std::string_view title;
  MadeUpIds made_up = MadeUpIds::all;
  DataKeys node_keys;
  DataKeys edge_keys;
  size_t nested_graphs = 0;
  bool directed = false;
  /// GEXF defines this, and Gephi leaves out every weight of 1.
  bool weight_defaults_to_one = false;

  virtual size_t count(Item kind) const = 0;

  /// The id, source or target, which the item must have once, and not empty.
  virtual std::string_view required(Item kind, size_t item, const char* field) const = 0;

  /// What it has under a key of that name, unless that is blank.
  virtual std::optional<std::string> data(Item kind, size_t item, std::string_view name) const = 0;

  [[noreturn]] virtual void fail(Item kind, size_t item, std::string_view cause) const = 0;
};

/// Chooses the keys of the labels and of the weights, unless the option `columns` names them.
EdgeList read_keyed_graph(const KeyedDocument& document, Text& text, const TableFile& file);

}  // namespace fastalign
