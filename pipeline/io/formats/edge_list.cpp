#include <fastalign/pipeline/io/formats/edge_list.hpp>

#include <fastalign/pipeline/io/tables/table.hpp>
#include <fastalign/pipeline/io/text/input.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace fastalign {
namespace {

/// The 2.5 of networkx's {'weight': 2.5} or {'weight': np.float64(2.5)}. Empty if it has none.
std::string_view weight_in_dictionary(std::string_view dictionary) {
  for (const std::string_view key : {"'weight':", "\"weight\":"}) {
    const size_t at = dictionary.find(key);
    if (at == std::string_view::npos) continue;
    std::string_view value = dictionary.substr(at + key.size());
    value = trimmed(value.substr(0, value.find_first_of(",})")));
    return starts_with(value, "np.") ? value.substr(value.find('(') + 1) : value;
  }
  return {};
}

/// An unrecognised header becomes an edge between two nodes that have no other.
bool first_edge_stands_alone(const EdgeList& list) {
  return list.edges.size() > 2 && list.edges[0].to == 1 &&
         std::none_of(list.edges.begin() + 1, list.edges.end(),
                      [](const Edge& edge) { return edge.from < 2 || edge.to < 2; });
}

/// In a knowledge graph's "head relation tail", all numbers, the tails pass for weights. But they
/// are far more varied than the second column, and most are nodes.
bool looks_like_triples(const EdgeList& list) {
  constexpr size_t kSampleEdges = 1000;
  std::set<Index> seconds;
  std::set<double> thirds;
  for (size_t k = 0; k < std::min(list.edges.size(), kSampleEdges); ++k) {
    seconds.insert(list.edges[k].to);
    thirds.insert(list.edges[k].weight);
  }
  const size_t nodes = std::count_if(thirds.begin(), thirds.end(), [&](double third) {
    return list.labels.find(fmt::format("{}", third)).has_value();
  });
  return thirds.size() > 2 * seconds.size() && 2 * nodes > thirds.size();
}

}  // namespace

EdgeList read_edge_table(Text& text, const TableFile& file) {
  Table table(text, file, TableKind::edges);
  EdgeList list;
  size_t weighted = 0;
  while (table.next()) {
    Edge edge{list.labels.add(table.label(0)), list.labels.add(table.label(1))};
    list.first_line.resize(list.labels.size(), table.line());
    std::string_view weight = table.value_count() > 0 ? table.value(0) : "";
    if (starts_with(weight, "{") && ends_with(weight, "}")) weight = weight_in_dictionary(weight);
    if (!weight.empty()) {
      edge.weight = table.number(weight, "weight");
      if (edge.weight < 0) table.fail(fmt::format("weight {} is negative", shown(weight)));
      ++weighted;
    }
    list.edges.push_back(edge);
  }
  if (weighted > 0 && !table.has_header()) text.remarks.emplace_back("weighted");
  if (weighted > 0) describe_missing_weights(list.edges.size() - weighted, text);
  if (!table.has_header() && file.options.columns.empty() && weighted == list.edges.size() &&
      looks_like_triples(list)) {
    list.advice = "if the lines are 'head relation tail', pass " + file.advice("columns", "1,3");
    text.remarks.push_back("the weights look like nodes (" + list.advice + ")");
  }
  if (!table.has_header() && !file.options.header && weighted == 0 &&
      first_edge_stands_alone(list)) {
    text.remarks.push_back(fmt::format("{} and {} have no other edge (if a header, pass {})",
                                       shown(list.labels[0]), shown(list.labels[1]),
                                       file.advice("header", "yes")));
  }
  return list;
}

}  // namespace fastalign
