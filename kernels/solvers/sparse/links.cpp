#include "kernels/solvers/sparse/links.hpp"

#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/runtime.hpp"

#include <algorithm>

namespace fastalign::sparse {
namespace {

/// A node's weighted degree, stored as largest × sum so that it cannot overflow.
struct Degree {
  double largest = 0;
  double sum = 0;

  float step(double weight) const { return static_cast<float>(weight / largest / sum); }
};

/// Calls body(node) for each node without flushing denormals, since weights may be denormal.
template <class Body>
void for_each_node(Index nodes, const Body& body) {
  on_each_worker("sparse_links", [&](int worker) {
    const FlushDenormals keep(false);
    const Range share = share_of(nodes, worker);
    for (Index node = share.begin; node < share.end; ++node) body(node);
  });
}

}  // namespace

Links::Links(const SparseMatrix& adjacency)
    : offsets_("link_offsets", adjacency.offsets.size()),
      links_(allocate("links", sizeof(Link) * adjacency.nonzeros())) {
  std::copy(adjacency.offsets.begin(), adjacency.offsets.end(), offsets_.begin());
  const std::vector<double>& weights = adjacency.values;
  const Buffer<Degree> degrees("degrees", nodes());
  for_each_node(nodes(), [&](Index i) {
    auto& [largest, sum] = degrees[i];
    for (Offset k = offsets_[i]; k < offsets_[i + 1]; ++k) largest = std::max(largest, weights[k]);
    for (Offset k = offsets_[i]; k < offsets_[i + 1]; ++k) sum += weights[k] / largest;
  });
  for_each_node(nodes(), [&](Index i) {
    Offset k = offsets_[i];
    for (Link& link : of(i)) {
      const Index node = adjacency.columns[k];
      link = {node, 0, degrees[i].step(weights[k]), degrees[node].step(weights[k])};
      ++k;
    }
  });
}

}  // namespace fastalign::sparse
