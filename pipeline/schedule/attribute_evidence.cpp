#include "pipeline/schedule/attribute_evidence.hpp"

#include "support/random.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

double dot_of_rows(const SparseMatrix& a, Index i, const SparseMatrix& b, Index j) {
  double sum = 0;
  for (Offset k = a.offsets[i], l = b.offsets[j]; k < a.offsets[i + 1] && l < b.offsets[j + 1];) {
    const Index column = std::min(a.columns[k], b.columns[l]);
    if (a.columns[k] == b.columns[l]) sum += a.values[k] * b.values[l];
    k += a.columns[k] == column ? 1 : 0;
    l += b.columns[l] == column ? 1 : 0;
  }
  return sum;
}

}  // namespace

AttributeEvidence attribute_evidence(const ModelAttributes& attributes,
                                     std::vector<NodePair> anchors) {
  constexpr size_t kFewestAnchors = 3;
  constexpr size_t kMostAnchors = 256;
  constexpr int kRivals = 16;
  constexpr double kStrongArea = 0.9;
  constexpr double kWeakArea = 0.7;
  if (anchors.size() < kFewestAnchors) return AttributeEvidence::unknown;
  Random random(0);
  random.shuffle(anchors);
  anchors.resize(std::min(anchors.size(), kMostAnchors));

  // `area` is the area under the ROC curve: how often an anchored node's attributes are more like
  // its partner's than like a random node's.
  const auto& [x1, x2] = attributes;
  const auto count = static_cast<double>(anchors.size());
  double area = 0;
  for (const auto [i, j] : anchors) {
    const double own = dot_of_rows(x1, i, x2, j);
    for (int rival = 0; rival < kRivals; ++rival) {
      const double other = dot_of_rows(x1, i, x2, static_cast<Index>(random.below(x2.rows)));
      area += (own > other ? 1 : own == other ? 0.5 : 0) / (kRivals * count);
    }
  }
  if (area >= kStrongArea) return AttributeEvidence::strong;
  // With uninformative attributes, the share of random nodes that an anchor's partner beats is
  // uniform from 0 to 1, and so has a variance of 1/12.
  const double standard_error = std::sqrt(1 / (12 * count));
  return area + 2 * standard_error < kWeakArea ? AttributeEvidence::weak
                                               : AttributeEvidence::unknown;
}

}  // namespace fastalign
