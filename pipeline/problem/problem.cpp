#include <fastalign/pipeline/problem/problem.hpp>

#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

namespace fastalign {
namespace {

bool holds(Index nodes, Index node) { return node >= 0 && node < nodes; }

/// Taken row by row, the entries of column j above the diagonal must be the first of row j.
bool equals_its_transpose(const SparseMatrix& a) {
  constexpr Offset kAhead = 32;
  std::vector<Offset> next(a.offsets.begin(), a.offsets.end() - 1);
  const auto column_at = [&](Offset k) { return a.columns[std::min(k, a.nonzeros() - 1)]; };
  for (Index i = 0; i < a.rows; ++i) {
    if (next[i] > a.offsets[i + 1]) return false;
    Index least = i;
    for (Offset k = next[i]; k < a.offsets[i + 1]; ++k) {
      const Index j = a.columns[k];
      if (j < std::exchange(least, j)) return false;
      __builtin_prefetch(&next[column_at(k + 2 * kAhead)]);
      const Offset ahead = next[column_at(k + kAhead)];
      __builtin_prefetch(a.columns.data() + ahead);
      __builtin_prefetch(a.values.data() + ahead);
      const Offset mirror = next[j]++;
      if (mirror == a.nonzeros() || a.columns[mirror] != i || a.values[mirror] != a.values[k])
        return false;
    }
  }
  return true;
}

void validate_adjacency(const SparseMatrix& a, int number) {
  const auto entries = static_cast<Offset>(a.columns.size());
  const bool well_formed =
      a.rows == a.cols && static_cast<Offset>(a.offsets.size()) == Offset{a.rows} + 1 &&
      a.offsets.front() == 0 && a.nonzeros() == entries && a.values.size() == a.columns.size() &&
      std::is_sorted(a.offsets.begin(), a.offsets.end()) &&
      std::all_of(a.columns.begin(), a.columns.end(), [&](Index j) { return holds(a.cols, j); }) &&
      std::all_of(a.values.begin(), a.values.end(),
                  [](double weight) { return weight > 0 && std::isfinite(weight); });
  if (well_formed && equals_its_transpose(a)) return;
  throw InputError(fmt::format(
      "graph {}: the adjacency matrix must be square and symmetric, with ascending columns and "
      "positive finite weights; make_graph() builds one from edges",
      number));
}

void validate_graph(const Graph& graph, int number) {
  if (graph.nodes() <= 0) throw InputError(fmt::format("graph {} is empty", number));
  validate_adjacency(graph.adjacency, number);
  const auto nodes = static_cast<size_t>(graph.nodes());
  if (!graph.labels.empty() && graph.labels.size() != nodes) {
    throw InputError(
        fmt::format("graph {} has {} nodes but {} labels", number, nodes, graph.labels.size()));
  }
  const auto& [width, values] = graph.attributes;
  if (width < 0 || values.size() != nodes * width) {
    throw InputError(fmt::format("graph {} has {} attribute values for {} nodes of width {}",
                                 number, values.size(), nodes, width));
  }
  const auto bad =
      std::find_if(values.begin(), values.end(), [](double x) { return !std::isfinite(x); });
  if (bad != values.end()) {
    const auto node = static_cast<Index>((bad - values.begin()) / width);
    throw InputError(fmt::format("graph {}: node '{}' has an attribute that is not finite", number,
                                 graph.label(node)));
  }
}

void validate_pairs(const Problem& problem, const std::vector<NodePair>& pairs, const char* kind) {
  for (const auto [i, j] : pairs) {
    if (!holds(problem.graph1.nodes(), i) || !holds(problem.graph2.nodes(), j)) {
      throw InputError(fmt::format("{} ({}, {}) is outside graphs of {} and {} nodes", kind, i, j,
                                   problem.graph1.nodes(), problem.graph2.nodes()));
    }
  }
}

void validate_one_partner(const Problem& problem, int number) {
  const Graph& own = number == 1 ? problem.graph1 : problem.graph2;
  const Graph& other = number == 1 ? problem.graph2 : problem.graph1;
  std::vector<Index> partner(own.nodes(), -1);
  for (auto [node, match] : problem.anchors) {
    if (number == 2) std::swap(node, match);
    if (partner[node] >= 0 && partner[node] != match) {
      throw InputError(fmt::format("node '{}' of graph {} is anchored to both '{}' and '{}'",
                                   own.label(node), number, other.label(partner[node]),
                                   other.label(match)));
    }
    partner[node] = match;
  }
}

}  // namespace

Offset Graph::edges() const {
  Offset count = 0;
  for (Index row = 0; row < nodes(); ++row) {
    count += std::count_if(adjacency.columns.begin() + adjacency.offsets[row],
                           adjacency.columns.begin() + adjacency.offsets[row + 1],
                           [row](Index column) { return column > row; });
  }
  return count;
}

std::string Graph::label(Index node) const {
  return labels.empty() ? std::to_string(node) : labels[node];
}

Graph make_graph(Index nodes, const std::vector<Edge>& edges) {
  if (nodes < 0) throw InputError(fmt::format("a graph cannot have {} nodes", nodes));
  std::vector<SparseEntry> entries;
  entries.reserve(2 * edges.size());
  for (const auto& [from, to, weight] : edges) {
    if (!holds(nodes, from) || !holds(nodes, to)) {
      throw InputError(
          fmt::format("edge ({}, {}) is outside a graph of {} nodes", from, to, nodes));
    }
    if (weight < 0 || !std::isfinite(weight)) {
      throw InputError(fmt::format(
          "edge ({}, {}) has weight {}: weights are finite and not negative", from, to, weight));
    }
    entries.push_back({from, to, weight});
    entries.push_back({to, from, weight});
  }
  return {from_entries(nodes, nodes, entries, Duplicates::largest), {}, {}};
}

void validate(const Problem& problem) {
  do_both([&] { validate_graph(problem.graph1, 1); }, [&] { validate_graph(problem.graph2, 2); });
  const Index width1 = problem.graph1.attributes.width;
  const Index width2 = problem.graph2.attributes.width;
  if (width1 != width2) {
    throw InputError(fmt::format("attributes have unequal widths: {} in graph 1 and {} in graph 2",
                                 width1, width2));
  }
  if (problem.anchors.empty() && width1 == 0) {
    throw InputError("nothing to align from: give at least one anchor, or attributes");
  }
  validate_pairs(problem, problem.anchors, "anchor");
  validate_pairs(problem, problem.truth, "true pair");
  validate_one_partner(problem, 1);
  validate_one_partner(problem, 2);
}

std::vector<NodePair> distinct(std::vector<NodePair> pairs) {
  if (!std::is_sorted(pairs.begin(), pairs.end())) std::sort(pairs.begin(), pairs.end());
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

std::vector<NodePair> test_pairs(const Problem& problem) {
  const std::vector<NodePair> truth = distinct(problem.truth);
  const std::vector<NodePair> anchors = distinct(problem.anchors);
  std::vector<NodePair> pairs;
  std::set_difference(truth.begin(), truth.end(), anchors.begin(), anchors.end(),
                      std::back_inserter(pairs));
  return pairs;
}

}  // namespace fastalign
