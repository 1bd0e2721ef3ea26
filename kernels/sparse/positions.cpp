#include <fastalign/kernels/sparse/positions.hpp>

#include <fastalign/kernels/cpu/packed_dots.hpp>
#include <fastalign/kernels/runtime/region.hpp>
#include <fastalign/kernels/sparse/accumulator.hpp>
#include <fastalign/kernels/sparse/ranking.hpp>
#include <fastalign/kernels/sparse/rows.hpp>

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

void store_row(const Accumulator<float>& sums, Span<const Index> places, const Positions& positions,
               Index i) {
  // Keeps the unit, and its inverse, among the normal numbers.
  constexpr float kLeast = 1e-30F;
  float largest = kLeast;
  for (const Index place : places) largest = std::max(largest, sums.sums()[place]);
  const float counts_per_value = static_cast<float>(positions.largest_count()) / largest;
  std::uint32_t* row = positions.row(i);
  Index length = 0;
  for (const Index place : places) {
    const auto count =
        static_cast<std::uint32_t>(std::lrint(sums.sums()[place] * counts_per_value));
    row[length] = static_cast<std::uint32_t>(sums.keys()[place]) << positions.value_bits | count;
    length += count > 0 ? 1 : 0;
  }
  std::fill(row + length, row + kWidth, 0);
  positions.units[i] = 1 / counts_per_value;
}

}  // namespace

Positions::Positions(Index nodes, Index anchor_count)
    : anchors(anchor_count),
      words("positions", std::size_t{kWidth} * nodes),
      units("position_units", nodes) {
  while (Offset{anchors} << value_bits > Offset{1} << 32U) --value_bits;
}

void diffuse_positions(const Links& graph, const std::vector<Index>& anchor_at, double beta,
                       const Positions& before, const Positions& after) {
  const Region region("sparse_positions");
  const auto restart = static_cast<float>(beta);
  for_each_uneven_row("sparse_positions", graph.nodes(), [&] {
    return [&, sums = Accumulator<float>(before.anchors), ranking = Ranking()](Index i) mutable {
      for (const Link& link : graph.of(std::min(i + 1, graph.nodes() - 1))) {
        prefetch(before.row(link.node), kWidth);
        prefetch(&before.units[link.node]);
      }
      const Span<Link> links = graph.of(i);
      sums.collect({}, Offset{links.size} * kWidth + 1, [&](const auto& sum_of) {
        const std::uint32_t bits = before.value_bits;
        const std::uint32_t mask = before.largest_count();
        if (anchor_at[i] >= 0) sum_of(anchor_at[i]) += restart;
        for (const Link& link : links) {
          const float weight = (1 - restart) * link.out * before.units[link.node];
          for (const std::uint32_t word : words_in_use(before, link.node)) {
            sum_of(static_cast<Index>(word >> bits)) +=
                weight * static_cast<float>(static_cast<Index>(word & mask));
          }
        }
      });
      // One salt for all rows, so that a node and its match keep the same anchors among ties.
      store_row(sums, ranking.best(sums.sums(), sums.keys(), sums.size(), kWidth, 0), after, i);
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
  // Tries multipliers until each word has a place of its own, which most do at once.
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
