#include "io/detection/detection.hpp"

#include "io/edges/edge_logs.hpp"
#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

constexpr size_t kManyRows = 10;

/// True for a label such as "b,c", whose first and last parts are themselves nodes.
bool lists_nodes(const std::string& label, const Labels& labels) {
  if (label.find_first_of(kListMarks) == std::string::npos) return false;
  const Cells parts = split_at_any(label, kListMarks);
  return parts.size() > 1 && labels.find(parts.front()) && labels.find(parts.back());
}

}  // namespace

std::string why_nodes_are_implausible(const EdgeList& list) {
  if (list.declares_nodes || list.edges.empty()) return {};
  const size_t rows = list.edges.size();
  const Index nodes = list.labels.size();
  if (nodes <= 3 && rows >= (nodes == 3 ? kManyRows : kLeastCheckedRows + 1)) {
    return fmt::format("{} rows give only {}", rows, counted(nodes, "node"));
  }
  const std::string& opening = list.labels[list.edges[0].from];
  if (opening.find_last_of("([)]") == 0 &&
      list.labels[list.edges[0].to].find_first_of("([)]") + 1 ==
          list.labels[list.edges[0].to].size()) {
    return fmt::format("brackets are read as parts of labels, as in {}", shown(opening));
  }
  std::vector<bool> is_first(nodes);
  for (const Edge& edge : list.edges) is_first[edge.from] = true;
  const bool shared = std::any_of(list.edges.begin(), list.edges.end(),
                                  [&](const Edge& edge) { return is_first[edge.to]; });
  // These are the first few nodes that occur only as the target of edges, never as the source.
  std::vector<std::string> others;
  size_t other_count = 0;
  size_t values = 0;
  for (Index node = 0; node < nodes; ++node) {
    const std::string& label = list.labels[node];
    if (is_first[node]) continue;
    if (other_count++ < 4) others.push_back(label);
    values += is_fraction(label) || starts_with(label, "{") ? 1 : 0;
    if (label == "{}") return "'{}' is read as a node";
  }
  if (2 * values > other_count && !is_fraction(list.labels[0]) &&
      !starts_with(list.labels[0], "{")) {
    return fmt::format("what look like weights are read as nodes: {}", shown_list(others));
  }
  // If all rows end in the same few words, those may be edge types rather than nodes. A real star
  // graph looks the same, so the first column's nodes must also recur in several rows.
  const size_t firsts = nodes - other_count;
  if (!shared && !others.empty() && !is_number(others[0]) && rows >= kManyRows &&
      other_count <= 4 && 4 * other_count <= firsts && 2 * rows > 3 * firsts) {
    return fmt::format("every edge ends at {}, which may be kinds of edge and not nodes",
                       shown_list(others));
  }
  return {};
}

size_t count_self_loops(const EdgeList& list) {
  return std::count_if(list.edges.begin(), list.edges.end(),
                       [](const Edge& edge) { return edge.from == edge.to; });
}

void add_ambiguities(EdgeList& list, const Graph& graph, const TableFile& file) {
  for (const char* error : {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"}) {
    if (list.labels.find(error))
      list.ambiguities.push_back(shown(error) + ", a spreadsheet's error, is read as a node");
  }
  const size_t rows = list.edges.size();
  if (rows < kLeastCheckedRows) return;
  const std::string see =
      fmt::format(": see {} and {}", file.advice("format", "NAME"), file.advice("columns", "LIST"));
  // An adjacency list has one row for each node, so it cannot have more rows than nodes.
  if (!list.declares_nodes && rows <= static_cast<size_t>(list.labels.size())) {
    const auto has_list = [&](const Edge& edge) {
      return lists_nodes(list.labels[edge.to], list.labels);
    };
    const size_t lists = std::count_if(list.edges.begin(), list.edges.end(), has_list);
    if (4 * lists > rows) {
      return list.ambiguities.push_back(
          "what look like lists of neighbours are read as nodes: see " +
          file.advice("format", "adjlist"));
    }
  }
  if (const std::string warning = why_nodes_are_implausible(list); !warning.empty())
    return list.ambiguities.push_back(warning + see);
  const size_t zeros = std::count_if(list.edges.begin(), list.edges.end(),
                                     [](const Edge& edge) { return edge.weight == 0; });
  const size_t loops = count_self_loops(list);
  const size_t distinct = graph.adjacency.nonzeros() - graph.edges();
  const std::string unweighted = ": to ignore the weights, pass " + file.advice("weights", "none");
  if (2 * loops > rows) {
    list.ambiguities.push_back(fmt::format("{} of {} edges are self-loops{}", loops, rows, see));
  } else if (2 * zeros > rows) {
    list.ambiguities.push_back(
        fmt::format("{} of {} edges have weight 0, and are dropped{}", zeros, rows, unweighted));
  } else if (2 * (rows - zeros) > 5 * distinct && file.options.repeats != Repeats::sum &&
             !is_log(list.edges)) {
    // This warning needs 60% of the rows to be repeats, since listing each edge in both directions
    // already repeats half of them.
    list.ambiguities.push_back(
        fmt::format("{} of {} rows repeat an edge: to add up their weights, pass {}, or if the "
                    "nodes are in other columns, see {}",
                    rows - zeros - distinct, rows, file.advice("repeats", "sum"),
                    file.advice("columns", "LIST")));
  }
}

}  // namespace fastalign
