#include "pipeline/features/structure.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

/// A structural statistic, such as the degree, with one value for each node.
using Figure = std::vector<double>;

template <class Visit>
void for_each_neighbour(const SparseMatrix& a, Index node, const Visit& visit) {
  for (Offset k = a.offsets[node]; k < a.offsets[node + 1]; ++k) {
    if (a.columns[k] != node) visit(a.columns[k]);
  }
}

template <class Value>
Figure figure_of(Index nodes, const Value& value) {
  Figure figure(nodes);
  for (Index node = 0; node < nodes; ++node) figure[node] = value(node);
  return figure;
}

/// Sorts the terms before adding them, so that the rounding does not depend on their order.
double ordered_sum(Figure& terms) {
  std::sort(terms.begin(), terms.end());
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}

Figure neighbour_sums(const SparseMatrix& a, const Figure& x) {
  Figure terms;
  return figure_of(a.rows, [&](Index node) {
    terms.clear();
    for_each_neighbour(a, node, [&](Index other) { terms.push_back(x[other]); });
    return ordered_sum(terms);
  });
}

/// Counts the triangles at each node. Each edge is followed only towards its end of larger degree,
/// so that a hub does not take quadratic time.
Figure triangles_at(const SparseMatrix& a, const Figure& degree) {
  SparseMatrix up{a.rows, a.cols, {0}, {}, {}};
  for (Index node = 0; node < a.rows; ++node) {
    for_each_neighbour(a, node, [&](Index other) {
      if (std::pair(degree[node], node) < std::pair(degree[other], other))
        up.columns.push_back(other);
    });
    up.offsets.push_back(static_cast<Offset>(up.columns.size()));
  }
  Figure triangles(a.rows);
  std::vector<Index> reached_from(a.rows, -1);
  for (Index first = 0; first < a.rows; ++first) {
    for_each_neighbour(up, first, [&](Index third) { reached_from[third] = first; });
    for_each_neighbour(up, first, [&](Index second) {
      for_each_neighbour(up, second, [&](Index third) {
        if (reached_from[third] != first) return;
        for (const Index corner : {first, second, third}) ++triangles[corner];
      });
    });
  }
  return triangles;
}

std::array<Figure, 6> structure_figures(const SparseMatrix& a) {
  const Index n = a.rows;
  const Figure degree = neighbour_sums(a, Figure(n, 1));
  const auto neighbours_mean = [&](const Figure& x) {
    const Figure sums = neighbour_sums(a, x);
    return figure_of(n, [&](Index i) { return sums[i] / std::max(degree[i], 1.0); });
  };
  const auto log1p_of = [&](const Figure& x) {
    return figure_of(n, [&](Index i) { return std::log1p(x[i]); });
  };
  const Figure triangles = triangles_at(a, degree);
  const Figure size = figure_of(n, [&](Index i) { return std::log(std::max(degree[i], 1.0)); });
  const Figure clustering = figure_of(
      n, [&](Index i) { return 2 * triangles[i] / std::max(degree[i] * (degree[i] - 1), 1.0); });
  const Figure near_size = neighbours_mean(size);
  return {size,
          log1p_of(triangles),
          near_size,
          neighbours_mean(near_size),
          log1p_of(neighbour_sums(a, degree)),
          neighbours_mean(clustering)};
}

void standardise(Figure& x) {
  constexpr double kLeastDeviation = 1e-9;
  const auto count = static_cast<double>(x.size());
  Figure terms = x;
  const double mean = ordered_sum(terms) / count;
  for (double& term : terms) term = (term - mean) * (term - mean);
  const double deviation = std::sqrt(ordered_sum(terms) / count);
  for (double& value : x) value = (value - mean) / (deviation > kLeastDeviation ? deviation : 1);
}

}  // namespace

std::array<double, kWaveCount> waves_of(double z) {
  return {std::cos(0.7 * z), std::sin(0.7 * z), std::cos(1.4 * z), std::sin(1.4 * z)};
}

Attributes structure_attributes(const Graph& graph) {
  std::array<Figure, 6> figures = structure_figures(graph.adjacency);
  for (Figure& figure : figures) standardise(figure);
  Attributes attributes{kStructureWidth, {}};
  attributes.values.reserve(Offset{graph.nodes()} * kStructureWidth);
  for (Index node = 0; node < graph.nodes(); ++node) {
    for (const Figure& z : figures) {
      for (const double wave : waves_of(z[node])) attributes.values.push_back(wave);
    }
  }
  return attributes;
}

}  // namespace fastalign
