#include "kernels/data/assembly.hpp"

namespace fastalign {

SparseMatrix stacked(std::vector<SparseMatrix> blocks) {
  if (blocks.size() == 1) return std::move(blocks.front());
  SparseMatrix all{0, blocks.front().cols, {}, {}, {}};
  std::vector<std::pair<Index, Offset>> starts;
  starts.reserve(blocks.size());
  Offset entries = 0;
  for (const SparseMatrix& block : blocks) {
    starts.emplace_back(all.rows, entries);
    all.rows += block.rows;
    entries += block.nonzeros();
  }
  resize_spread(all.offsets, std::size_t{1} + all.rows);
  resize_spread(all.columns, entries);
  resize_spread(all.values, entries);
  Parts(entries).split("stack_blocks", blocks.size(), [&](std::size_t begin, std::size_t end, int) {
    for (std::size_t k = begin; k < end; ++k) {
      const SparseMatrix block = std::move(blocks[k]);
      const auto [row, entry] = starts[k];
      for (Index i = 1; i <= block.rows; ++i) all.offsets[row + i] = entry + block.offsets[i];
      std::copy(block.columns.begin(), block.columns.end(), all.columns.begin() + entry);
      std::copy(block.values.begin(), block.values.end(), all.values.begin() + entry);
    }
  });
  return all;
}

SparseMatrix largest_of(const SparseMatrix& a, const SparseMatrix& b) {
  const Parts parts(a.nonzeros() + b.nonzeros());
  std::vector<SparseMatrix> blocks(parts.count());
  parts.split("merge_rows", a.rows, [&](Index begin, Index end, int part) {
    SparseMatrix block{end - begin, a.cols, {0}, {}, {}};
    const Offset most = a.offsets[end] - a.offsets[begin] + b.offsets[end] - b.offsets[begin];
    block.columns.reserve(most);
    block.values.reserve(most);
    for (Index row = begin; row < end; ++row) {
      Offset i = a.offsets[row];
      Offset j = b.offsets[row];
      while (i < a.offsets[row + 1] || j < b.offsets[row + 1]) {
        const Index in_a = i < a.offsets[row + 1] ? a.columns[i] : a.cols;
        const Index in_b = j < b.offsets[row + 1] ? b.columns[j] : a.cols;
        const double from_a = in_a <= in_b ? a.values[i++] : 0;
        const double from_b = in_b <= in_a ? b.values[j++] : 0;
        block.columns.push_back(std::min(in_a, in_b));
        block.values.push_back(std::max(from_a, from_b));
      }
      block.offsets.push_back(static_cast<Offset>(block.columns.size()));
    }
    blocks[part] = std::move(block);
  });
  return stacked(std::move(blocks));
}

}  // namespace fastalign
