#pragma once

#include "kernels/devices/portable/bands.hpp"

#include <algorithm>

namespace fastalign {

/// Returns the largest count of non-zeros in a band of rows, divided by the mean count. `bands`
/// holds the row boundaries.
inline double imbalance(const SparseMatrix& matrix, const std::vector<Index>& bands) {
  Offset longest = 0;
  for (std::size_t b = 1; b < bands.size(); ++b) {
    longest = std::max(longest, matrix.offsets[bands[b]] - matrix.offsets[bands[b - 1]]);
  }
  return static_cast<double>(longest) * static_cast<double>(bands.size() - 1) /
         static_cast<double>(matrix.nonzeros());
}

inline std::vector<Index> bands_of_equal_rows(Index rows) {
  std::vector<Index> bands;
  for (Index row = 0; row < rows; row += portable::kTile) bands.push_back(row);
  bands.push_back(rows);
  return bands;
}

}  // namespace fastalign
