#include "pipeline/features/twins.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/features/model_attributes.hpp"
#include "pipeline/problem/arcs.hpp"

#include <algorithm>

namespace fastalign {
namespace {

std::vector<std::uint64_t> colours_in(const SparseMatrix& attributes,
                                      const std::vector<NodePair>& pairs, Index NodePair::*node,
                                      const SparseMatrix& prior) {
  const FlushDenormals keep(false);
  std::vector<Index> anchors(pairs.size());
  std::transform(pairs.begin(), pairs.end(), anchors.begin(),
                 [&](NodePair pair) { return pair.*node; });
  return first_colours(attributes, anchors, prior);
}

Twins twins_in(const Graph& graph, Edges edges, std::vector<std::uint64_t> colours) {
  const FlushDenormals keep(false);  // Denormals are kept, as edge weights may be that small.
  Twins twins{twin_classes(graph, edges, std::move(colours)), {}};
  std::vector<Index> sizes(graph.nodes());
  for (const Index number : twins.class_of) ++sizes[number];
  for (const Index number : twins.class_of) twins.has_twin.push_back(sizes[number] > 1);
  return twins;
}

}  // namespace

SparseMatrix relative_prior(const Problem& problem) {
  if (problem.prior.empty()) return {};
  SparseMatrix prior = from_entries(problem.graph1.nodes(), problem.graph2.nodes(), problem.prior,
                                    Duplicates::largest);
  if (prior.values.empty()) return {};
  const double largest = *std::max_element(prior.values.begin(), prior.values.end());
  for (double& score : prior.values) score /= largest;
  return prior;
}

std::vector<std::uint64_t> first_colours(const SparseMatrix& attributes,
                                         const std::vector<Index>& anchors,
                                         const SparseMatrix& prior) {
  std::vector<std::uint64_t> colours = row_colours(attributes);
  const std::uint64_t nodes = colours.size();
  // Nodes count as indistinguishable only if the user's prior similarity scores for them are equal,
  // because merging such nodes leaves room for only one score.
  const std::vector<std::uint64_t> by_prior = row_colours(prior);
  for (size_t node = 0; node < by_prior.size(); ++node) colours[node] += nodes * by_prior[node];
  for (const Index anchor : anchors) colours[anchor] = nodes * nodes + anchor;
  return colours;
}

std::vector<Index> twin_classes(const Graph& graph, Edges edges,
                                std::vector<std::uint64_t> colours) {
  if (edges == Edges::undirected) return twin_classes(graph.adjacency, std::move(colours));
  return twin_classes(edge_signatures(graph, edges), std::move(colours));
}

Index Twins::count() const {
  return static_cast<Index>(std::count(has_twin.begin(), has_twin.end(), true));
}

std::array<Twins, 2> find_twins(const Problem& problem) {
  validate(problem);
  return twins_of_valid(problem, edges_to_use(problem, Edges::automatic));
}

std::array<Twins, 2> twins_of_valid(const Problem& problem, Edges edges) {
  const ModelAttributes x = model_attributes(problem);
  const SparseMatrix prior = relative_prior(problem);
  std::vector<std::uint64_t> colours1;
  std::vector<std::uint64_t> colours2;
  do_both(
      [&] { colours1 = colours_in(x[0], problem.anchors, &NodePair::node1, prior); },
      [&] { colours2 = colours_in(x[1], problem.anchors, &NodePair::node2, transposed(prior)); });
  return {twins_in(problem.graph1, edges, std::move(colours1)),
          twins_in(problem.graph2, edges, std::move(colours2))};
}

}  // namespace fastalign
