#include "kernels/solvers/sparse/sinkhorn.hpp"

#include "kernels/solvers/sparse/gains.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/row_shares.hpp"

#include <numeric>
#include <utility>

namespace fastalign::sparse {
namespace {

/// Blends new values into row i of the transport plan, keeping the fraction `keep` of the old.
/// `shares` has the new value of each entry in `chosen`, and then the rest of the row's mass, which
/// is spread over all columns. Returns the L1 change of these values.
float blend_row(Span<RowEntry> chosen, const float* shares, float keep, const SparsePlan& plan,
                Index i, float* before) {
  const Span<RowEntry> row = plan.excess.row(i);
  Index survivors = 0;
  float dropped = 0;
  for (const RowEntry entry : row) {
    const bool survives = survivors < chosen.size && chosen[survivors].column == entry.column;
    before[survivors] = entry.value;
    survivors += survives ? 1 : 0;
    dropped += survives ? 0 : entry.value;
  }
  std::fill(before + survivors, before + chosen.size, 0);
  float& background = plan.row_background[i];
  before[chosen.size] = background;

  // The row is normalised again, since dropping entries loses mass, and since the initial plan
  // gives an anchor's row extra mass.
  const float scale =
      1 / (keep * std::accumulate(before, before + chosen.size + 1, 0.0F) + 1 - keep);
  const auto blended = [&](Index k) { return scale * (keep * before[k] + (1 - keep) * shares[k]); };
  background = blended(chosen.size);
  float change = dropped + std::abs(background - before[chosen.size]);
  Index front = 0;
  Index back = 0;
  for (Index k = 0; k < chosen.size; ++k) back += blended(k) > kWalkedShare ? 1 : 0;
  for (Index k = 0; k < chosen.size; ++k) {
    const float share = blended(k);
    change += std::abs(share - before[k]);
    row.first[share > kWalkedShare ? front++ : back++] = {chosen[k].column, share};
  }
  plan.excess.length(i) = chosen.size;
  return change;
}

}  // namespace

double update_plan(const ShortRows& kernel, const Buffer<float>& log_column_scales, double damping,
                   const SparsePlan& plan, float* row_changes) {
  const ColumnShares column_shares(log_column_scales);
  // The damping factor is capped because a value just below 1 would round to 1 in f32. A row whose
  // old entries were all dropped would then have no mass.
  const float keep = std::min(static_cast<float>(damping), 1 - 0x1p-20F);
  struct Sums {
    double rows = 0;
    double background = 0;
    double columns = 0;
  };
  std::vector<Sums> parts(thread_count());
  on_each_worker("sparse_plan_update", [&](int worker) {
    std::vector<float> scratch;
    const Offset room = kernel.width() + 1 + kLanes;
    float* shares = room_in(scratch, 2 * room);
    Sums sums;
    const Range rows = share_of(kernel.rows(), worker);
    for (Index i = rows.begin; i < rows.end; ++i) {
      column_shares.scale_row(kernel, i, shares);
      const float change = blend_row(kernel.row(i), shares, keep, plan, i, shares + room);
      if (row_changes != nullptr) row_changes[i] = change;
      sums.rows += change;
      sums.background += plan.row_background[i];
    }
    const Range columns = share_of(kernel.cols(), worker);
    for (Index j = columns.begin; j < columns.end; ++j) {
      float& background = plan.column_background[j];
      const float blended = keep * background + (1 - keep) * column_shares[j];
      sums.columns += std::abs(blended - std::exchange(background, blended));
    }
    parts[worker] = sums;
  });
  Sums all;
  for (const Sums& part : parts) {
    all = {all.rows + part.rows, all.background + part.background, all.columns + part.columns};
  }
  return (all.rows + all.background * all.columns) / kernel.rows();
}

Work update_plan_work(Index rows, Index cols, Index width) {
  return {3 * ShortRows::footprint(rows, width) + 8.0 * rows + 20.0 * cols,
          12.0 * rows * width + 6.0 * cols, 4.0 * cols};
}

void fill_rows(const SparsePlan& plan) {
  const ShortRows& excess = plan.excess;
  const Buffer<float>& background = plan.column_background;
  std::vector<Index> spare(excess.cols());
  std::iota(spare.begin(), spare.end(), 0);
  std::partial_sort(spare.begin(), spare.begin() + excess.width(), spare.end(),
                    [&](Index a, Index b) {
                      return rank_key(background[a], a, 0) > rank_key(background[b], b, 0);
                    });
  for_each_uneven_row("fill_rows", excess.rows(), [&] {
    return [&, present = std::vector<Index>()](Index i) mutable {
      Index& length = excess.length(i);
      if (length == excess.width()) return;
      present.clear();
      for (const RowEntry entry : excess.row(i)) present.push_back(entry.column);
      std::sort(present.begin(), present.end());
      for (auto column = spare.begin(); length < excess.width(); ++column) {
        if (std::binary_search(present.begin(), present.end(), *column)) continue;
        excess.room(i)[length++] = {*column, 0};
      }
    };
  });
}

}  // namespace fastalign::sparse
