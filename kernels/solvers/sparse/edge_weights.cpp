#include "kernels/solvers/sparse/gains.hpp"

#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/solvers/sparse/rows.hpp"

namespace fastalign::sparse {
namespace {

template <class Dots, class Rows>
void weigh_edges_by(const Links& graph, const Rows& y) {
  const auto& loops = cpu::PlainRows<float>::best();
  for_each_uneven_row("sparse_edge_weights", graph.nodes(), [&] {
    return [&, dots = Dots(y, y), nodes = std::vector<Index>(),
            products = std::vector<float>()](Index i) mutable {
      const Span<Link> links = graph.of(i);
      Index* others = room_in(nodes, links.size);
      float* weights = room_in(products, links.size);
      for (Index k = 0; k < links.size; ++k) others[k] = links[k].node;
      dots.compute(i, others, links.size, weights);
      loops.exp(-1, weights, 0, nullptr, links.size, weights);
      for (Index k = 0; k < links.size; ++k) links[k].edge = weights[k];
    };
  });
}

}  // namespace

void weigh_edges(const Nodes& nodes) {
  if (nodes.attributes.width > 0) {
    weigh_edges_by<AttributeDots>(nodes.links, nodes.attributes);
  } else {
    weigh_edges_by<PositionDots>(nodes.links, nodes.positions);
  }
}

Work weigh_edges_work(Index nodes, Offset links, Index attribute_width) {
  const double width = attribute_width > 0 ? attribute_width : Positions::kWidth;
  return {2 * Links::footprint(nodes, links) + 4 * width * nodes,
          (2 * width + 1) * static_cast<double>(links)};
}

}  // namespace fastalign::sparse
