#include "kernels/devices/portable/bands.hpp"

#include <algorithm>

namespace fastalign::portable {

std::vector<Index> equal_bands(const SparseMatrix& matrix, Index grain) {
  // A row's work is its count of non-zeros plus one, since even an empty row has to be written.
  const auto work_before = [&](Offset row) {
    row = std::min<Offset>(row, matrix.rows);
    return matrix.offsets[row] + row;
  };
  Offset heaviest = 1;
  for (Offset row = 0; row < matrix.rows; row += grain) {
    heaviest = std::max(heaviest, work_before(row + grain) - work_before(row));
  }
  // This chooses how many blocks of rows (bands) to make. Rows are assigned `grain` at a time, so a
  // band's target work must be at least that of the heaviest such group. Bands must also average at
  // least 2 × kTile rows, or too many of their kTile-row tiles would be partly empty.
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
