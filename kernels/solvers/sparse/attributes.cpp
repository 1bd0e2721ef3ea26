#include "kernels/solvers/sparse/attributes.hpp"

#include "kernels/devices/cpu/plain_rows.hpp"
#include "kernels/solvers/sparse/rows.hpp"

namespace fastalign::sparse {

AttributeRows::AttributeRows(const SparseMatrix& x)
    : width(x.cols), offsets(x.offsets), columns(x.columns), values(x.values.size() + kLanes) {
  std::transform(x.values.begin(), x.values.end(), values.begin(),
                 [](double value) { return static_cast<float>(value); });
}

AttributeDots::AttributeDots(const AttributeRows& first, const AttributeRows& second)
    : first_(first), second_(second), row_(first.width + kLanes) {}

void AttributeDots::compute(Index i, const Index* others, Index count, float* out) {
  // At most this many entries of a row are prefetched, since the hardware fetches the rest.
  constexpr Offset kMostPrefetched = 64;
  const Offset* offsets = second_.offsets.data();
  const Index* columns = second_.columns.data();
  const float* values = second_.values.data();
  for (Index k = 0; k < count; ++k) {
    const Offset begin = offsets[others[k]];
    const Offset length = offsets[others[k] + 1] - begin;
    prefetch(values + begin, std::min(length, kMostPrefetched));
    if (length < first_.width) prefetch(columns + begin, std::min(length, kMostPrefetched));
  }
  float* row = row_.data();
  for (Offset at = first_.offsets[i]; at < first_.offsets[i + 1]; ++at) {
    row[first_.columns[at]] = first_.values[at];
  }
  const auto& loops = cpu::PlainRows<float>::best();
  for (Index k = 0; k < count; ++k) {
    const Offset begin = offsets[others[k]];
    const Offset end = offsets[others[k] + 1];
    float sum = 0;
    if (end - begin == first_.width) {
      sum = loops.dot(row, values + begin, first_.width);
    } else {
      for (Offset at = begin; at < end; ++at) sum += row[columns[at]] * values[at];
    }
    out[k] = sum;
  }
  for (Offset at = first_.offsets[i]; at < first_.offsets[i + 1]; ++at) row[first_.columns[at]] = 0;
}

}  // namespace fastalign::sparse
