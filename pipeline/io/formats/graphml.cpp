#include <fastalign/pipeline/io/formats/edge_list.hpp>

#include <fastalign/pipeline/io/formats/graphml_document.hpp>
#include <fastalign/pipeline/io/tables/header_words.hpp>
#include <fastalign/pipeline/io/text/input.hpp>

#include <fmt/format.h>

#include <set>

namespace fastalign {
namespace {

/// The name of the first key that passes the test, or nothing.
template <class Test>
std::string find_key(const GraphmlItems& items, const Test& test) {
  for (const auto& [id, key] : items.keys) {
    if (test(key)) return key.name;
  }
  return {};
}

std::string key_called(const GraphmlItems& items, std::string_view name) {
  std::string exact = find_key(items, [&](auto& key) { return key.name == name; });
  if (!exact.empty()) return exact;
  return find_key(items, [&](auto& key) { return lower_case(key.name) == lower_case(name); });
}

std::vector<std::string> names_except(const GraphmlItems& items, const std::string& used) {
  std::set<std::string> names;
  for (const auto& [id, key] : items.keys) names.insert(key.name);
  names.erase(used);
  return {names.begin(), names.end()};
}

/// Such as n12, or yEd's n0::n3 inside a group.
bool is_serial(std::string_view id) {
  return id.size() > 1 && id[0] == 'n' && id.find_first_not_of("n:0123456789") == std::string::npos;
}

class GraphmlReader {
 public:
  GraphmlReader(Text& text, const TableFile& file) : text_(text), file_(file), xml_(text) {}

  EdgeList read() {
    text_.remarks.emplace_back("GraphML");
    for (const pugi::xml_node node : xml_.nodes.elements) {
      const std::string_view id = xml_.required(node, "id");
      if (ids_.find(id)) xml_.fail(node, "a second node has the id " + shown(id));
      ids_.add(id);
    }
    const std::vector<std::string>& stated = file_.options.columns;
    if (stated.size() > 2) {
      fail_at(text_.path, 0,
              file_.advice("columns", "LIST") +
                  " must name id or a node's key, then perhaps an edge's");
    }
    if (stated.empty()) weight_key_ = guess_weight_key();
    if (stated.size() == 2) weight_key_ = stated_key(xml_.edges, stated[1], "edge");
    if (stated.empty()) {
      guess_labels();
    } else if (stated[0] != "id") {
      const auto [node, why] = take_labels(stated_key(xml_.nodes, stated[0], "node"));
      if (!why.empty()) xml_.fail(node, why);
    }
    text_.remarks.push_back("labels from " + (label_key_.empty() ? "node ids" : shown(label_key_)) +
                            (list_.advice.empty() ? "" : " (" + list_.advice + ")"));
    read_edges();
    describe();
    if (label_key_.empty()) list_.labels = std::move(ids_);
    return std::move(list_);
  }

 private:
  std::string stated_key(const GraphmlItems& items, const std::string& name,
                         const char* kind) const {
    if (std::string key = key_called(items, name); !key.empty()) return key;
    if (const auto key = items.keys.find(name); key != items.keys.end()) return key->second.name;
    fail_at(text_.path, 0,
            fmt::format("no {} has a key called {}{}{}", kind, shown(name),
                        items.keys.empty() ? "" : ", only ", shown_list(names_except(items, {}))));
  }

  /// As among the columns of a table.
  std::string guess_weight_key() const {
    std::string name = key_called(xml_.edges, "weight");
    if (!name.empty()) return name;
    name = find_key(xml_.edges, [](auto& key) { return key.numeric && names_weight(key.name); });
    if (!name.empty() || names_except(xml_.edges, {}).size() != 1) return name;
    return find_key(xml_.edges, [](auto& key) {
      return key.numeric && !names_other_number(key.name) && key.name != "SUID";
    });
  }

  /// igraph, yEd and Cytoscape make ids up, and keep the user's names as data. networkx and Gephi
  /// write the user's own.
  void guess_labels() {
    bool made_up = true;
    for (Index node = 0; made_up && node < ids_.size(); ++node) made_up = is_serial(ids_[node]);
    made_up = made_up || !key_called(xml_.nodes, "SUID").empty();
    for (const char* name : {"name", "label", "shared name", kYedLabel.data()}) {
      const std::string key = key_called(xml_.nodes, name);
      if (key.empty() || ids_.size() == 0) continue;
      if (!made_up) {
        list_.advice = fmt::format("for labels from {}, pass {}", shown(key), columns_flag(key));
        return;
      }
      const std::string why = take_labels(key).second;
      if (why.empty()) {
        list_.advice = "for labels from node ids, pass " + columns_flag("id");
        return;
      }
      if (list_.advice.empty()) list_.advice = "the labels are node ids, as " + why;
    }
  }

  std::string columns_flag(const std::string& label) const {
    const std::string list = label + (weight_key_.empty() ? "" : "," + weight_key_);
    return file_.advice("columns",
                        list.find_first_of(" \t\n") == std::string::npos ? list : shown(list));
  }

  /// Unless every node has a value of its own, returns the first that has not, and why.
  std::pair<pugi::xml_node, std::string> take_labels(const std::string& key) {
    Labels labels;
    for (const pugi::xml_node node : xml_.nodes.elements) {
      const std::optional<std::string> label = xml_.data(xml_.nodes, node, key);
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

  Index end_of(pugi::xml_node edge, const char* end) {
    const std::string_view id = xml_.required(edge, end);
    if (!label_key_.empty() && !ids_.find(id)) {
      xml_.fail(edge, fmt::format("the {} {} is no node's id", end, shown(id)));
    }
    return ids_.add(id);
  }

  void read_edges() {
    std::optional<std::string> fallback;
    for (const auto& [id, key] : xml_.edges.keys) {
      if (key.name == weight_key_ && key.fallback && !key.fallback->empty())
        fallback = key.fallback;
    }
    size_t weighted = 0;
    list_.edges.reserve(xml_.edges.elements.size());
    for (const pugi::xml_node element : xml_.edges.elements) {
      Edge edge{end_of(element, "source"), end_of(element, "target")};
      std::optional<std::string> weight;
      if (!weight_key_.empty()) {
        weight = xml_.data(xml_.edges, element, weight_key_);
      } else if (file_.options.columns.empty() && !element.attribute("weight").empty()) {
        weight = element.attribute("weight").value();
      }
      if (!weight) weight = fallback;
      if (weight) {
        if (const std::string why = read_weight(*weight, edge); !why.empty())
          xml_.fail(element, why);
        ++weighted;
      }
      list_.edges.push_back(edge);
    }
    if (weighted == 0) return;
    text_.remarks.push_back("weights from " + shown(weight_key_.empty() ? "weight" : weight_key_));
    describe_missing_weights(list_.edges.size() - weighted, text_);
  }

  void describe() {
    std::vector<std::string>& remarks = text_.remarks;
    for (const auto& [kind, names] : {std::pair("node", names_except(xml_.nodes, label_key_)),
                                      std::pair("edge", names_except(xml_.edges, weight_key_))}) {
      if (!names.empty())
        remarks.push_back(fmt::format("ignored {} data {}", kind, shown_list(names)));
    }
    if (xml_.directed) remarks.emplace_back("directions ignored");
    if (xml_.nested_graphs > 0) {
      remarks.push_back(counted(xml_.nested_graphs, "nested graph") + " flattened");
    }
    const auto declared = static_cast<Index>(xml_.nodes.elements.size());
    list_.declares_nodes = declared == ids_.size();
    if (!list_.declares_nodes) {
      remarks.push_back(fmt::format("{} named only by edges (the first is {})",
                                    counted(ids_.size() - declared, "node"),
                                    shown(ids_[declared])));
    }
  }

  Text& text_;
  const TableFile& file_;
  GraphmlDocument xml_;
  Labels ids_;
  std::string label_key_;   ///< empty if the ids are the labels
  std::string weight_key_;  ///< empty if there is none
  EdgeList list_;
};

}  // namespace

EdgeList read_graphml(Text& text, const TableFile& file) {
  return GraphmlReader(text, file).read();
}

}  // namespace fastalign
