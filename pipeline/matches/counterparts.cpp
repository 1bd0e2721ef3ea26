#include "pipeline/matches/counterparts.hpp"

#include "kernels/data/ordering.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace fastalign {

Counterparts::Counterparts(const Problem& problem) : nodes_(problem.graph1.nodes()) {
  const SparseMatrix& second = problem.graph2.adjacency;
  if (second.rows != nodes_ || second.nonzeros() != problem.graph1.adjacency.nonzeros() ||
      !problem.prior.empty() || nodes_ > std::numeric_limits<Index>::max() / 2) {
    return;
  }
  SparseMatrix both = problem.graph1.adjacency;
  both.rows = both.cols = 2 * nodes_;
  for (Index j = 0; j < nodes_; ++j) both.offsets.push_back(both.nonzeros() + second.row_length(j));
  for (const Index column : second.columns) both.columns.push_back(nodes_ + column);
  both.values.insert(both.values.end(), second.values.begin(), second.values.end());

  std::vector<std::uint64_t> colours;
  for (const Graph* graph : {&problem.graph1, &problem.graph2}) {
    const auto& [width, values, categories] = graph->attributes;
    for (Offset node = 0; node < nodes_; ++node) {
      const auto row = values.begin() + node * width;
      colours.push_back(std::accumulate(row, row + width, std::uint64_t{0}, mix_colour));
    }
  }
  for (const auto [i, j] : distinct(problem.anchors)) {
    colours[i] = colours[nodes_ + j] = mix_colour(1, i);
  }
  classes_ = twin_classes(both, colours);

  std::vector<Index> surplus(classes_.size());
  for (Index node = 0; node < both.rows; ++node) surplus[classes_[node]] += node < nodes_ ? 1 : -1;
  if (std::any_of(surplus.begin(), surplus.end(), [](Index count) { return count != 0; }))
    classes_.clear();
}

}  // namespace fastalign
