#include "io/formats/keyed/keyed_document.hpp"

#include "io/edges/weights.hpp"
#include "io/tables/header_words.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <set>

namespace fastalign {
namespace {

/// Returns the name of the first key that passes the test, or an empty string.
template <class Test>
std::string find_key(const DataKeys& keys, const Test& test) {
  for (const auto& [id, key] : keys) {
    if (test(key)) return key.name;
  }
  return {};
}

std::string key_called(const DataKeys& keys, std::string_view name) {
  std::string exact = find_key(keys, [&](auto& key) { return key.name == name; });
  if (!exact.empty()) return exact;
  return find_key(keys, [&](auto& key) { return lower_case(key.name) == lower_case(name); });
}

std::vector<std::string> names_except(const DataKeys& keys, const std::string& used,
                                      const std::string& also_used = {}) {
  std::set<std::string> names;
  for (const auto& [id, key] : keys) names.insert(key.name);
  names.erase(used);
  names.erase(also_used);
  return {names.begin(), names.end()};
}

/// True for a generated id such as n12, or yEd's n0::n3 inside a group.
bool is_serial(std::string_view id) {
  return id.size() > 1 && id[0] == 'n' && id.find_first_not_of("n:0123456789") == std::string::npos;
}

class KeyedReader {
 public:
  KeyedReader(const KeyedDocument& document, Text& text, const TableFile& file)
      : text_(text), file_(file), document_(document) {}

  EdgeList read() {
    text_.remarks.emplace_back(document_.title);
    for (size_t node = 0; node < document_.count(Item::node); ++node) {
      const std::string_view id = document_.required(Item::node, node, "id");
      if (ids_.find(id)) document_.fail(Item::node, node, "a second node has the id " + shown(id));
      ids_.add(id);
    }
    const std::vector<std::string>& stated = file_.options.columns;
    if (stated.size() > 2) {
      fail_at(text_.path, 0,
              file_.advice("columns", "LIST") +
                  " takes the node property that holds the labels, or id, and optionally the edge "
                  "property that holds the weights");
    }
    if (stated.empty()) weight_key_ = guess_weight_key();
    if (stated.size() == 2) weight_key_ = stated_key(document_.edge_keys, stated[1], "edge");
    if (stated.empty()) {
      guess_labels();
    } else if (stated[0] != "id") {
      const auto [node, why] = take_labels(stated_key(document_.node_keys, stated[0], "node"));
      if (!why.empty()) document_.fail(Item::node, node, why);
    }
    text_.remarks.push_back("labels from " + (label_key_.empty() ? "node ids" : shown(label_key_)) +
                            (list_.advice.empty() ? "" : " (" + list_.advice + ")"));
    relation_key_ = guess_relation_key();
    read_edges();
    describe();
    if (label_key_.empty()) list_.labels = std::move(ids_);
    return std::move(list_);
  }

 private:
  std::string stated_key(const DataKeys& keys, const std::string& name, const char* kind) const {
    if (std::string key = key_called(keys, name); !key.empty()) return key;
    if (const auto key = keys.find(name); key != keys.end()) return key->second.name;
    fail_at(text_.path, 0,
            fmt::format("no {} has a key called {}{}{}", kind, shown(name),
                        keys.empty() ? "" : ", only ", shown_list(names_except(keys, {}))));
  }

  /// Guesses which edge property holds the weights, by the rules that choose a table's weight
  /// column.
  std::string guess_weight_key() const {
    std::string name = key_called(document_.edge_keys, "weight");
    if (!name.empty()) return name;
    name = find_key(document_.edge_keys,
                    [](auto& key) { return key.numeric && names_weight(key.name); });
    if (!name.empty() || names_except(document_.edge_keys, {}).size() != 1) return name;
    return find_key(document_.edge_keys, [](auto& key) {
      return key.numeric && !names_other_number(key.name) && key.name != "SUID";
    });
  }

  std::string guess_relation_key() const {
    const bool is_wanted = file_.options.has_relations;
    if (!is_wanted && !document_.directed) return {};
    std::string name = find_key(document_.edge_keys, [&](auto& key) {
      return key.name != weight_key_ && (is_wanted || !key.numeric) &&
             (names_relation(key.name) || key.name == "interaction");
    });
    if (!name.empty() || !is_wanted) return name;
    return find_key(document_.edge_keys, [&](auto& key) {
      return key.name != weight_key_ && may_name_relation(key.name);
    });
  }

  /// True if the node ids look generated. igraph, yEd and Cytoscape generate ids and keep the
  /// user's names in a property, whereas networkx and Gephi write the user's names as ids.
  bool has_made_up_ids() const {
    if (document_.made_up == MadeUpIds::all || !key_called(document_.node_keys, "SUID").empty())
      return true;
    for (Index node = 0; node < ids_.size(); ++node) {
      const bool number = document_.made_up == MadeUpIds::numbers && is_number(ids_[node]);
      if (!number && !is_serial(ids_[node])) return false;
    }
    return true;
  }

  void guess_labels() {
    const bool made_up = has_made_up_ids();
    // In formats whose writers generate numeric node ids, the nodes' names are looked for in the
    // property "label" before the property "name".
    const bool label_first = document_.made_up != MadeUpIds::serial;
    for (const char* name : {label_first ? "label" : "name", label_first ? "name" : "label",
                             "shared name", kYedLabel.data()}) {
      const std::string key = key_called(document_.node_keys, name);
      if (key.empty() || ids_.size() == 0) continue;
      if (!made_up) {
        list_.advice = fmt::format("for labels from {}, pass {}", shown(key), columns_flag(key));
        return;
      }
      const std::string why = take_labels(key).second;
      if (why.empty()) {
        list_.advice =
            labels_are_ids() ? "" : "for labels from node ids, pass " + columns_flag("id");
        return;
      }
      if (list_.advice.empty()) list_.advice = "the labels are node ids, as " + why;
    }
  }

  bool labels_are_ids() const {
    for (Index node = 0; node < ids_.size(); ++node) {
      if (list_.labels[node] != ids_[node]) return false;
    }
    return true;
  }

  std::string columns_flag(const std::string& label) const {
    const std::string list = label + (weight_key_.empty() ? "" : "," + weight_key_);
    return file_.advice("columns",
                        list.find_first_of(" \t\n") == std::string::npos ? list : shown(list));
  }

  /// Labels the nodes with their values of the property `key`. If a node lacks a unique value,
  /// returns that node and the reason.
  std::pair<size_t, std::string> take_labels(const std::string& key) {
    Labels labels;
    for (size_t node = 0; node < document_.count(Item::node); ++node) {
      const std::optional<std::string> label = document_.data(Item::node, node, key);
      if (!label) {
        return {node, fmt::format("node {} has no {}", shown(ids_[labels.size()]), shown(key))};
      }
      if (labels.find(*label)) {
        return {node, fmt::format("two nodes have the {} {}", shown(key), shown(*label))};
      }
      labels.add(*label);
    }
    list_.labels = std::move(labels);
    label_key_ = key;
    return {};
  }

  Index end_of(size_t edge, const char* end) {
    if (const std::optional<Index> position = document_.position_of(edge, end)) return *position;
    const std::string_view id = document_.required(Item::edge, edge, end);
    if (!label_key_.empty() && !ids_.find(id)) {
      document_.fail(Item::edge, edge, fmt::format("the {} {} is no node's id", end, shown(id)));
    }
    return ids_.add(id);
  }

  void read_edges() {
    std::optional<std::string> fallback;
    for (const auto& [id, key] : document_.edge_keys) {
      if (key.name == weight_key_ && key.fallback && !key.fallback->empty())
        fallback = key.fallback;
    }
    size_t weighted = 0;
    list_.edges.reserve(document_.count(Item::edge));
    for (size_t element = 0; element < document_.count(Item::edge); ++element) {
      Edge edge{end_of(element, "source"), end_of(element, "target")};
      std::optional<std::string> weight;
      if (!weight_key_.empty()) weight = document_.data(Item::edge, element, weight_key_);
      if (!weight) weight = fallback;
      if (weight) {
        if (const std::string why = take_weight(*weight, edge, file_); !why.empty())
          document_.fail(Item::edge, element, why);
        ++weighted;
      } else if (!document_.weight_defaults_to_one) {
        list_.missing_weights.push_back(element);
      }
      list_.edges.push_back(edge);
      if (relation_key_.empty()) continue;
      list_.relations.push_back(list_.relation_names.add(
          document_.data(Item::edge, element, relation_key_).value_or("")));
    }
    if (weighted == 0) return;
    text_.remarks.push_back("weights from " + shown(weight_key_));
    list_.weight_name = weight_key_;
  }

  void describe() {
    std::vector<std::string>& remarks = text_.remarks;
    for (const auto& [kind, names] :
         {std::pair("node", names_except(document_.node_keys, label_key_)),
          std::pair("edge", names_except(document_.edge_keys, weight_key_, relation_key_))}) {
      if (!names.empty())
        remarks.push_back(fmt::format("ignored {} data {}", kind, shown_list(names)));
    }
    list_.declared = Edges::undirected;
    if (document_.directed) list_.declare_directed();
    if (!relation_key_.empty()) remarks.push_back("relations from " + shown(relation_key_));
    if (document_.nested_graphs > 0) {
      remarks.push_back(counted(document_.nested_graphs, "nested graph") + " flattened");
    }
    const auto declared = static_cast<Index>(document_.count(Item::node));
    list_.declares_nodes = declared == ids_.size();
    if (!list_.declares_nodes) {
      remarks.push_back(fmt::format("{} named only by edges (the first is {})",
                                    counted(ids_.size() - declared, "node"),
                                    shown(ids_[declared])));
      if (declared > 0)
        list_.ambiguities.push_back("the file lists its nodes, but has " + remarks.back());
    }
  }

  Text& text_;
  const TableFile& file_;
  const KeyedDocument& document_;
  Labels ids_;
  std::string label_key_;     ///< the property that names the nodes; empty if their ids do
  std::string weight_key_;    ///< the property that holds the edge weights; empty if none does
  std::string relation_key_;  ///< the property that holds the edge types; empty if none does
  EdgeList list_;
};

}  // namespace

EdgeList read_keyed_graph(const KeyedDocument& document, Text& text, const TableFile& file) {
  return KeyedReader(document, text, file).read();
}

}  // namespace fastalign
