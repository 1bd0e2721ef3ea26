#include "pipeline/matches/dense_plan.hpp"

#include <algorithm>
#include <numeric>

namespace fastalign {

NodeClasses::NodeClasses(std::vector<Index> given, Index count)
    : class_of(std::move(given)), sizes(count), offsets(count + 1) {
  if (class_of.empty()) {
    class_of.resize(count);
    std::iota(class_of.begin(), class_of.end(), 0);
  }
  for (const Index own : class_of) {
    if (own >= 0) ++sizes[own];
  }
  for (Index k = 0; k < count; ++k) offsets[k + 1] = offsets[k] + static_cast<Index>(sizes[k]);
  members.resize(offsets.back());
  std::vector<Index> next = offsets;
  for (Index node = 0; node < nodes(); ++node) {
    if (class_of[node] >= 0) members[next[class_of[node]]++] = node;
  }
}

const LargestEntries& DensePlan::largest() const {
  std::call_once(scanning_, [this] {
    largest_ = largest_entries(matrix, columns.sizes);
    is_scanned_ = true;
  });
  return largest_;
}

double DensePlan::at(Index node1, Index node2) const {
  const Index i = rows.class_of[node1];
  const Index j = columns.class_of[node2];
  if (matrix.device() != Device::cpu && is_scanned_) {
    const SparseMatrix& listed = largest_.entries;
    const auto end = listed.columns.begin() + listed.offsets[i + 1];
    const auto found = std::lower_bound(listed.columns.begin() + listed.offsets[i], end, j);
    if (found != end && *found == j) return listed.values[found - listed.columns.begin()];
  }
  return matrix.at(i, j);
}

}  // namespace fastalign
