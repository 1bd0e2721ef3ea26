#include "pipeline/problem/problem.hpp"

#include "kernels/data/assembly.hpp"
#include "pipeline/problem/arcs.hpp"
#include "support/errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <iterator>
#include <limits>
#include <numeric>
#include <utility>

namespace fastalign {
namespace {

bool holds(Index nodes, Index node) { return node >= 0 && node < nodes; }

/// Returns true if holds(begin, end) is true of every part of [0, count).
template <class Integer, class Holds>
bool all_parts(const Parts& parts, Integer count, const Holds& holds) {
  std::atomic<bool> all = true;
  parts.split("validate", count, [&](Integer begin, Integer end, int) {
    if (!holds(begin, end)) all = false;
  });
  return all;
}

/// Checks that each entry above the diagonal has its own mirror image, and that there are no other
/// entries below the diagonal.
bool equals_its_transpose(const SparseMatrix& a, const Parts& parts) {
  constexpr Offset kAhead = 32;
  const Index* const columns = a.columns.data();
  std::atomic<Offset> excess_above = 0;
  const auto mirrored = [&](Index begin, Index end) {
    Offset excess = 0;
    for (Index i = begin; i < end; ++i) {
      Offset repeats = 0;
      for (Offset k = a.offsets[i]; k < a.offsets[i + 1]; ++k) {
        __builtin_prefetch(&a.offsets[columns[std::min(k + 2 * kAhead, a.nonzeros() - 1)]]);
        if (const Index ahead = columns[std::min(k + kAhead, a.nonzeros() - 1)]; ahead > i) {
          __builtin_prefetch(columns + a.offsets[ahead]);
          __builtin_prefetch(a.values.data() + a.offsets[ahead]);
        }
        const Index j = columns[k];
        repeats = k > a.offsets[i] && columns[k - 1] == j ? repeats + 1 : 0;
        excess += (j > i ? 1 : 0) - (j < i ? 1 : 0);
        if (j <= i) continue;
        const Offset mirror =
            std::lower_bound(columns + a.offsets[j], columns + a.offsets[j + 1], i) - columns +
            repeats;
        if (mirror >= a.offsets[j + 1] || columns[mirror] != i || a.values[mirror] != a.values[k])
          return false;
      }
    }
    excess_above += excess;
    return true;
  };
  return all_parts(parts, a.rows, mirrored) && excess_above == 0;
}

void validate_adjacency(const SparseMatrix& a, int number) {
  const auto entries = static_cast<Offset>(a.columns.size());
  const Parts parts(entries);
  const auto rows_are_sound = [&](Index begin, Index end) {
    for (Index i = begin; i < end; ++i) {
      Index least = 0;
      for (Offset k = a.offsets[i]; k < a.offsets[i + 1]; ++k) {
        if (a.columns[k] < std::exchange(least, a.columns[k]) || least >= a.cols) return false;
        if (!(a.values[k] > 0 && std::isfinite(a.values[k]))) return false;
      }
    }
    return true;
  };
  const bool well_formed =
      a.rows == a.cols && static_cast<Offset>(a.offsets.size()) == Offset{a.rows} + 1 &&
      a.offsets.front() == 0 && a.nonzeros() == entries && a.values.size() == a.columns.size() &&
      std::is_sorted(a.offsets.begin(), a.offsets.end()) &&
      all_parts(parts, a.rows, rows_are_sound);
  if (well_formed && equals_its_transpose(a, parts)) return;
  throw InputError(fmt::format(
      "graph {}: the adjacency matrix must be square and symmetric, with ascending columns and "
      "positive finite weights; make_graph() builds one from edges",
      number));
}

void validate_categories(const Graph& graph, int number) {
  const auto& [width, values, categories] = graph.attributes;
  if (categories.empty()) return;
  if (categories.size() != static_cast<size_t>(width) ||
      *std::min_element(categories.begin(), categories.end()) < 0 ||
      std::accumulate(categories.begin(), categories.end(), Offset{width}) >
          std::numeric_limits<Index>::max()) {
    throw InputError(fmt::format(
        "graph {} needs a count of categories for each of its {} attributes", number, width));
  }
  for (size_t at = 0; at < values.size(); ++at) {
    const Index count = categories[at % width];
    const double value = values[at];
    if (count == 0 || (value >= -1 && value < count && value == std::floor(value))) continue;
    throw InputError(fmt::format("graph {}: node '{}' has the category {}, in a column of {}",
                                 number, graph.label(static_cast<Index>(at / width)), value,
                                 count));
  }
}

void validate_graph(const Graph& graph, int number) {
  if (graph.nodes() <= 0) throw InputError(fmt::format("graph {} is empty", number));
  validate_adjacency(graph.adjacency, number);
  validate_arcs(graph, number);
  const auto nodes = static_cast<size_t>(graph.nodes());
  if (!graph.labels.empty() && graph.labels.size() != nodes) {
    throw InputError(
        fmt::format("graph {} has {} nodes but {} labels", number, nodes, graph.labels.size()));
  }
  const Index width = graph.attributes.width;
  const std::vector<double>& values = graph.attributes.values;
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
  validate_categories(graph, number);
}

void validate_pairs(const Problem& problem, const std::vector<NodePair>& pairs, const char* kind) {
  for (const auto [i, j] : pairs) {
    if (!holds(problem.graph1.nodes(), i) || !holds(problem.graph2.nodes(), j)) {
      throw InputError(fmt::format("{} ({}, {}) is outside graphs of {} and {} nodes", kind, i, j,
                                   problem.graph1.nodes(), problem.graph2.nodes()));
    }
  }
}

void validate_prior(const Problem& problem) {
  for (const auto& [i, j, score] : problem.prior) {
    if (!holds(problem.graph1.nodes(), i) || !holds(problem.graph2.nodes(), j)) {
      validate_pairs(problem, {{i, j}}, "the prior's pair");
    }
    if (score >= 0 && std::isfinite(score)) continue;
    throw InputError(
        fmt::format("the prior gives '{}' and '{}' {}, but scores are finite and not negative",
                    problem.graph1.label(i), problem.graph2.label(j), score));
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
  std::atomic<Offset> count = 0;
  const std::vector<Index>& columns = adjacency.columns;
  Parts(static_cast<Offset>(columns.size()))
      .split("count_edges", nodes(), [&](Index begin, Index end, int) {
        Offset own = 0;
        for (Index row = begin; row < end; ++row) {
          own += std::count_if(columns.begin() + adjacency.offsets[row],
                               columns.begin() + adjacency.offsets[row + 1],
                               [row](Index column) { return column > row; });
        }
        count += own;
      });
  return count;
}

std::string Graph::label(Index node) const {
  return labels.empty() ? std::to_string(node) : labels[node];
}

Graph make_graph(Index nodes, const std::vector<Edge>& edges) {
  if (nodes < 0) throw InputError(fmt::format("a graph cannot have {} nodes", nodes));
  const auto both_ways = [&](size_t k, const auto& add) {
    const auto [from, to, weight] = edges[k];
    if (!holds(nodes, from) || !holds(nodes, to)) {
      throw InputError(
          fmt::format("edge ({}, {}) is outside a graph of {} nodes", from, to, nodes));
    }
    if (weight < 0 || !std::isfinite(weight)) {
      throw InputError(fmt::format(
          "edge ({}, {}) has weight {}: weights are finite and not negative", from, to, weight));
    }
    add({from, to, weight});
    add({to, from, weight});
  };
  return {from_sources(nodes, nodes, edges.size(), Duplicates::largest, both_ways), {}, {}};
}

void validate(const Problem& problem) {
  validate_graph(problem.graph1, 1);
  validate_graph(problem.graph2, 2);
  const Index width1 = problem.graph1.attributes.width;
  const Index width2 = problem.graph2.attributes.width;
  if (width1 != width2) {
    throw InputError(fmt::format("attributes have unequal widths: {} in graph 1 and {} in graph 2",
                                 width1, width2));
  }
  if (problem.graph1.attributes.categories != problem.graph2.attributes.categories)
    throw InputError("the attributes of the two graphs have unequal counts of categories");
  validate_pairs(problem, problem.anchors, "anchor");
  validate_pairs(problem, problem.truth, "true pair");
  validate_prior(problem);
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
