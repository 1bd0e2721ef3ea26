#pragma once

#include "io/edges/edge_list.hpp"

#include <map>

namespace fastalign {

enum class Item { node, edge };

/// A property of nodes or of edges.
struct DataKey {
  std::string name;
  bool numeric = false;
  std::optional<std::string> fallback{};  ///< the default value for an item that lacks the key
};

/// Maps ids to keys. Several keys may share a name, since networkx writes one for each value type.
using DataKeys = std::map<std::string, DataKey, std::less<>>;

/// This is our name for the key under which yEd stores a node's shape and text.
inline constexpr std::string_view kYedLabel = "NodeLabel";

/// Says which node ids a format's writers generate, while they keep the user's names as data.
enum class MadeUpIds {
  serial,   ///< ids such as n12, and Cytoscape's ids
  numbers,  ///< serial ids, and also plain numbers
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
  /// True for GEXF, which defines a missing weight as 1. Gephi omits every weight of 1.
  bool weight_defaults_to_one = false;

  virtual size_t count(Item kind) const = 0;

  /// Returns the item's id, source or target. Fails unless the item has exactly one, and it is not
  /// empty.
  virtual std::string_view required(Item kind, size_t item, const char* field) const = 0;

  /// Returns the position of an edge's end among the nodes, if edges name their ends in that way.
  virtual std::optional<Index> position_of(size_t /*edge*/, const char* /*end*/) const {
    return std::nullopt;
  }

  /// Returns the item's value under the key of that name, or nothing if it is absent or blank.
  virtual std::optional<std::string> data(Item kind, size_t item, std::string_view name) const = 0;

  [[noreturn]] virtual void fail(Item kind, size_t item, std::string_view cause) const = 0;
};

/// Builds the graph. It guesses which keys hold labels and weights, unless the option `columns`
/// names them.
EdgeList read_keyed_graph(const KeyedDocument& document, Text& text, const TableFile& file);

}  // namespace fastalign
