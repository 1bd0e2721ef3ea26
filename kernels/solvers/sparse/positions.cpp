#include "kernels/solvers/sparse/positions.hpp"

#include "kernels/devices/cpu/packed_dots.hpp"
#include "kernels/solvers/sparse/ranking.hpp"
#include "kernels/solvers/sparse/rows.hpp"

#include <cmath>
#include <utility>

namespace fastalign::sparse {
namespace {

constexpr Index kWidth = Positions::kWidth;

Span<const std::uint32_t> words_in_use(const Positions& positions, Index i) {
  const std::uint32_t* row = positions.row(i);
  Index length = 0;
  for (Index k = 0; k < kWidth; ++k) length += row[k] != 0 ? 1 : 0;
  return {row, length};
}

/// Accumulates one row of a step of the random walk. A dense array with a sum for each anchor fits
/// in cache, so no loop needs a hash or a branch.
class RowSums {
 public:
  explicit RowSums(Index anchors) : sum_of_(anchors) {}

  /// Starts a new row, with room for up to `most` terms.
  void start(Offset most) {
    room_in(anchors_, most);
    room_in(sums_, std::min<Offset>(most, static_cast<Offset>(sum_of_.size())));
    count_ = 0;
  }

  void add(Index anchor, float value) {
    sum_of_[anchor] += value;
    anchors_[count_++] = anchor;
  }

  void add(float weight, const Positions& positions, Index node) {
    const Span<const std::uint32_t> words = words_in_use(positions, node);
    const std::uint32_t bits = positions.value_bits;
    const std::uint32_t mask = positions.largest_count();
    Index* const anchors = &anchors_[count_];
    float* const sum_of = sum_of_.data();
    for (Index k = 0; k < words.size; ++k) {
      const auto anchor = anchors[k] = static_cast<Index>(words[k] >> bits);
      sum_of[anchor] += weight * static_cast<float>(static_cast<Index>(words[k] & mask));
    }
    count_ += words.size;
  }

  /// Stores the largest of the accumulated sums as node i's positional encoding.
  void finish(const Positions& positions, Index i) {
    // The row is stored in fixed point, scaled by its largest value. That value is taken to be at
    // least this, so that neither the scale nor its inverse overflows or underflows.
    constexpr float kLeast = 1e-30F;
    Index* const anchors = anchors_.data();
    float* const sums = sums_.data();
    Index distinct = 0;
    for (Offset k = 0; k < count_; ++k) {
      const Index anchor = anchors[distinct] = anchors[k];
      const float sum = sums[distinct] = std::exchange(sum_of_[anchor], 0);
      distinct += sum > 0 ? 1 : 0;
    }
    // Every node breaks ties between anchors in the same order (the last argument seeds it), so
    // that a node and its true match keep the same anchors in their truncated encodings.
    const Span<const Index> places = ranking_.best(sums, anchors, distinct, kWidth, 0);
    float largest = kLeast;
    for (const Index place : places) largest = std::max(largest, sums[place]);
    const float counts_per_value = static_cast<float>(positions.largest_count()) / largest;
    std::uint32_t* row = positions.row(i);
    Index length = 0;
    for (const Index place : places) {
      const auto count = static_cast<std::uint32_t>(std::lrint(sums[place] * counts_per_value));
      row[length] = static_cast<std::uint32_t>(anchors[place]) << positions.value_bits | count;
      length += count > 0 ? 1 : 0;
    }
    std::fill(row + length, row + kWidth, 0);
    positions.units[i] = 1 / counts_per_value;
  }

 private:
  std::vector<float> sum_of_;   ///< the current row's sum for each anchor, cleared after each row
  std::vector<Index> anchors_;  ///< the anchor of each value added to the current row, with repeats
  Offset count_ = 0;
  std::vector<float> sums_;
  Ranking ranking_;
};

}  // namespace

Positions::Positions(Index nodes, Index anchor_count)
    : anchors(anchor_count),
      words("positions", std::size_t{kWidth} * nodes),
      units("position_units", nodes) {
  while (Offset{anchors} << value_bits > Offset{1} << 32U) --value_bits;
}

void diffuse_positions(const Links& graph, const std::vector<Index>& anchor_at, double beta,
                       const Positions& before, const Positions& after) {
  const auto restart = static_cast<float>(beta);
  for_each_uneven_row("sparse_positions", graph.nodes(), [&] {
    return [&, sums = RowSums(before.anchors)](Index i) mutable {
      for (const Link& link : graph.of(std::min(i + 1, graph.nodes() - 1))) {
        prefetch(before.row(link.node), kWidth);
        prefetch(&before.units[link.node]);
      }
      const Span<Link> links = graph.of(i);
      sums.start(Offset{links.size} * kWidth + 1);
      if (anchor_at[i] >= 0) sums.add(anchor_at[i], restart);
      for (const Link& link : links) {
        sums.add((1 - restart) * link.out * before.units[link.node], before, link.node);
      }
      sums.finish(after, i);
    };
  });
}

Work diffusion_work(Index nodes, Offset links) {
  const double rows = Positions::footprint(nodes);
  return {2 * rows + Links::footprint(nodes, links), 2.0 * kWidth * static_cast<double>(links),
          2 * rows};
}

void scale_to_unit_length(const Positions& positions) {
  for_each_row("unit_positions", static_cast<Index>(positions.units.size()), [&](Index i, int) {
    float squares = 0;
    for (const std::uint32_t word : words_in_use(positions, i)) {
      squares += positions.count_of(word) * positions.count_of(word);
    }
    positions.units[i] = squares > 0 ? 1 / std::sqrt(squares) : 0;
  });
}

PositionDots::PositionDots(const Positions& first, const Positions& second)
    : first_(first), second_(second), table_(cpu::PackedTable::kPlaces) {}

void PositionDots::compute(Index i, const Index* others, Index count, float* out) {
  for (Index k = 0; k < std::min(count, cpu::kDotsAhead); ++k)
    prefetch(second_.row(others[k]), kWidth);
  for (Index k = 0; k < count; ++k) prefetch(&second_.units[others[k]]);
  // Try hash multipliers until no two entries of the row collide. Most rows succeed at once.
  const Span<const std::uint32_t> words = words_in_use(first_, i);
  cpu::PackedTable table{table_.data(), 0, first_.value_bits};
  const auto clear = [&] {
    for (const std::uint32_t word : words) table_[table.place_of(word)] = 0;
  };
  for (std::uint32_t attempt = 1;; ++attempt) {
    table.multiplier = scrambled(attempt) | 1U;
    std::uint32_t displaced = 0;
    for (const std::uint32_t word : words) {
      displaced |= std::exchange(table_[table.place_of(word)], word);
    }
    if (displaced == 0) break;
    clear();
  }
  for (const std::uint32_t word : words) table.mark(word);
  cpu::packed_dots(table, second_.row(0), kWidth, others, count, out);
  clear();
  for (Index k = 0; k < count; ++k) out[k] *= first_.units[i] * second_.units[others[k]];
}

}  // namespace fastalign::sparse
