#include "kernels/devices/portable/bands.hpp"

#include <algorithm>

namespace fastalign::portable {

std::vector<Index> equal_bands(const SparseMatrix& matrix, Index grain) {
  // A row counts as one more non-zero, since even an empty one has to be written.
  const auto work_before = [&](Offset row) {
    row = std::min<Offset>(row, matrix.rows);
    return matrix.offsets[row] + row;
  };
  Offset heaviest = 1;
  for (Offset row = 0; row < matrix.rows; row += grain) {
    heaviest = std::max(heaviest, work_before(row + grain) - work_before(row));
  }
  // Rows are assigned `grain` at a time, so each band's target work must be at least that of the
  // heaviest such group. Bands also average at least two tiles in height, or too many tiles would
  // be partly empty.
  const Offset total = work_before(matrix.rows);
  const Offset count =
      std::max<Offset>(1, std::min<Offset>(matrix.rows / kTile / 2, total / heaviest));
  std::vector<Index> bands{0};
  for (Offset row = grain; row < matrix.rows; row += grain) {
    if (work_before(row) * count >= total * static_cast<Offset>(bands.size())) {
      bands.push_back(static_cast<Index>(row));
    }
  }
  bands.push_back(matrix.rows);
  return bands;
}

}  // namespace fastalign::portable
