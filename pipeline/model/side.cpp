#include <fastalign/pipeline/model/side.hpp>

#include <fastalign/kernels/matrices/ordering.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fastalign {
namespace {

void scale_to_unit_length(double* begin, double* end) {
  double largest = 0;
  for (const double* x = begin; x != end; ++x) largest = std::max(largest, std::abs(*x));
  // Scaled first, so that the squares neither overflow nor vanish.
  std::for_each(begin, end, [&](double& x) { x /= largest; });
  const double length = std::sqrt(std::inner_product(begin, end, begin, 0.0));
  std::for_each(begin, end, [&](double& x) { x /= length; });
}

std::vector<std::uint64_t> colours_of(const SparseMatrix& attributes,
                                      const std::vector<Index>& anchors) {
  std::vector<std::uint64_t> colours(attributes.rows);
  for (const Index anchor : anchors) colours[anchor] = mix_colour(1, anchor);
  for (Index node = 0; node < attributes.rows; ++node) {
    colours[node] = mix_row(colours[node], attributes, node);
  }
  return colours;
}

}  // namespace

SparseMatrix unit_attributes(const Graph& graph) {
  const auto& [width, values] = graph.attributes;
  SparseMatrix x{graph.nodes(), width, {0}, {}, {}};
  for (Index node = 0; node < x.rows; ++node) {
    const double* row = values.data() + Offset{node} * width;
    for (Index k = 0; k < width; ++k) {
      if (row[k] == 0) continue;
      x.columns.push_back(k);
      x.values.push_back(row[k]);
    }
    scale_to_unit_length(x.values.data() + x.nonzeros(), x.values.data() + x.values.size());
    x.offsets.push_back(static_cast<Offset>(x.values.size()));
  }
  return x;
}

Side make_side(const Graph& graph, const std::vector<Index>& anchors) {
  const SparseMatrix attributes = unit_attributes(graph);
  std::vector<Index> classes = twin_classes(graph.adjacency, colours_of(attributes, anchors));
  std::vector<Index> order = locality_order(graph.adjacency);

  // Number the classes as the order meets them, and bring each together at its first node.
  std::vector<Index> number_of(graph.nodes(), -1);
  Index count = 0;
  for (const Index node : order) {
    Index& number = number_of[classes[node]];
    if (number < 0) number = count++;
    classes[node] = number;
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return classes[a] < classes[b]; });

  Side side{inverse_permutation(order), row_normalized(permuted(graph.adjacency, order)),
            rows_in_order(attributes, order), anchors, classes};
  for (Index& anchor : side.anchors) anchor = side.position_of[anchor];
  std::sort(side.classes.begin(), side.classes.end());
  return side;
}

}  // namespace fastalign
