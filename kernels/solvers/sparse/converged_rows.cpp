#include "kernels/solvers/sparse/converged_rows.hpp"

#include "kernels/runtime/runtime.hpp"

#include <algorithm>

namespace fastalign::sparse {
namespace {

/// Puts `row` in the column order of `model`. Both have the same columns, and few are out of place.
void take_order(Span<RowEntry> model, Span<RowEntry> row) {
  for (Index k = 0; k < row.size; ++k) {
    if (row[k].column == model[k].column) continue;
    RowEntry* const found = std::find_if(
        &row[k], row.end(), [&](RowEntry entry) { return entry.column == model[k].column; });
    std::rotate(&row[k], found, found + 1);
  }
}

}  // namespace

bool is_settled(const ShortRows& excess, Index i) {
  const Span<RowEntry> row = excess.row(i);
  return std::any_of(row.begin(), row.end(), [](RowEntry e) { return e.value > kSettledShare; });
}

ConvergedRows::ConvergedRows(Index rows) : drifts_("row_drifts", rows) {
  std::fill(drifts_.begin(), drifts_.end(), kActive);
}

void ConvergedRows::follow(const Links& graph, const Buffer<float>& changes,
                           const ShortRows& excess, const ShortRows& kernel) {
  for_each_row("converged_rows", graph.nodes(), [&](Index i, int) {
    float moved = changes[i];
    for (const Link& link : graph.of(i)) moved = std::max(moved, changes[link.node]);
    const float drift = std::max(drifts_[i], 0.0F) + moved;
    drifts_[i] = drift < kMostDrift && is_settled(excess, i) ? drift : kActive;
    if (is_converged(i)) take_order(excess.row(i), kernel.row(i));
  });
}

double ConvergedRows::share_active() const {
  return static_cast<double>(std::count(drifts_.begin(), drifts_.end(), kActive)) /
         static_cast<double>(drifts_.size());
}

}  // namespace fastalign::sparse
