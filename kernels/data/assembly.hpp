#pragma once

// These functions assemble sparse matrices in parallel, or serially if the calling thread cannot
// start a parallel loop.

#include "kernels/data/sparse_matrix.hpp"
#include "kernels/runtime/parts.hpp"

#include <algorithm>
#include <memory>
#include <utility>

namespace fastalign {

/// Stacks the blocks vertically, in the order given.
SparseMatrix stacked(std::vector<SparseMatrix> blocks);

/// Returns the elementwise maximum of two positive matrices of the same shape.
SparseMatrix largest_of(const SparseMatrix& a, const SparseMatrix& b);

/// Builds the `rows` rows that start at `first_row` from an unsorted list of their entries.
SparseMatrix block_from_entries(Index first_row, Index rows, Index cols, const SparseEntry* begin,
                                const SparseEntry* end, Duplicates duplicates);

/// Builds a sparse matrix in parallel from unsorted entries. visit_source(k, add) must call
/// add(entry) for each entry of input item k, where k is in [0, sources). The entries are first
/// sorted stably into blocks of rows, so sums of duplicates are bitwise reproducible.
template <class VisitSource>
SparseMatrix from_sources(Index rows, Index cols, std::size_t sources, Duplicates duplicates,
                          const VisitSource& visit_source) {
  constexpr int kLogBlockRows = 10;  // A block of 2^10 rows is small enough to sort in cache.
  constexpr Index kMostBlocks = 1024;
  int shift = kLogBlockRows;
  while (rows >> shift >= kMostBlocks) ++shift;
  const Index blocks = (rows >> shift) + 1;
  const Parts parts(static_cast<Offset>(sources));
  std::vector<std::vector<Offset>> places(parts.count());
  const auto for_each_entry = [&](const char* label, const auto& visit) {
    parts.split(label, sources, [&](std::size_t begin, std::size_t end, int part) {
      places[part].resize(blocks);
      Offset* const own = places[part].data();
      for (std::size_t k = begin; k < end; ++k) {
        visit_source(k, [&](const SparseEntry& entry) { visit(entry, own[entry.row >> shift]); });
      }
    });
  };
  for_each_entry("count_entries", [](const SparseEntry& /*entry*/, Offset& count) { ++count; });
  std::vector<Offset> starts(blocks + 1);
  for (Index block = 0; block < blocks; ++block) {
    Offset next = starts[block];
    for (std::vector<Offset>& own : places) {
      const Offset count = std::exchange(own[block], next);
      next += count;
    }
    starts[block + 1] = next;
  }
  std::vector<SparseMatrix> results(blocks);
  {
    const std::size_t bytes = sizeof(SparseEntry) * starts.back();
    const std::unique_ptr<std::byte[]> room(
        new std::byte[bytes]);  // NOLINT(*-c-arrays): not zeroed
    map_pages(room.get(), bytes);
    auto* const sorted = reinterpret_cast<SparseEntry*>(room.get());
    for_each_entry("sort_entries",
                   [&](const SparseEntry& entry, Offset& at) { sorted[at++] = entry; });
    parts.split("make_blocks", blocks, [&](Index begin, Index end, int) {
      for (Index block = begin; block < end; ++block) {
        const Index first = block << shift;
        results[block] =
            block_from_entries(first, std::min(Index{1} << shift, rows - first), cols,
                               sorted + starts[block], sorted + starts[block + 1], duplicates);
      }
    });
  }
  return stacked(std::move(results));
}

}  // namespace fastalign
