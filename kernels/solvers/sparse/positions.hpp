#pragma once

#include "kernels/operations/work.hpp"
#include "kernels/solvers/sparse/links.hpp"

#include <cstdint>
#include <vector>

namespace fastalign::sparse {

/// The positional encodings R, truncated to the kWidth largest entries of each row. An entry is one
/// 32-bit word, with the anchor's index in the upper bits and a fixed-point value in the rest, so a
/// row is two cache lines. `units` has each row's fixed-point unit.
struct Positions {
  static constexpr Index kWidth = 32;

  /// Starts with every entry zero.
  Positions(Index nodes, Index anchor_count);

  static double footprint(Index nodes) { return (4.0 * kWidth + sizeof(float)) * nodes; }

  /// Returns the kWidth words of row i. Unused words are zero, and come last.
  std::uint32_t* row(Index i) const { return words.data() + Offset{i} * kWidth; }
  std::uint32_t largest_count() const { return (1U << value_bits) - 1; }
  Index anchor_of(std::uint32_t word) const { return static_cast<Index>(word >> value_bits); }
  float count_of(std::uint32_t word) const {
    return static_cast<float>(static_cast<Index>(word & largest_count()));
  }

  Index anchors;
  std::uint32_t value_bits = 16;
  Buffer<std::uint32_t> words;
  Buffer<float> units;
};

/// Takes one step of the random walk with restart, after = (1 − β) P before + β × the anchors'
/// indicators, and keeps each row's largest entries. P is the row-normalised adjacency matrix.
/// `anchor_at` has each node's index among the anchors, or -1.
void diffuse_positions(const Links& graph, const std::vector<Index>& anchor_at, double beta,
                       const Positions& before, const Positions& after);

Work diffusion_work(Index nodes, Offset links);

/// Scales each row to unit length. A row of zeros stays zero.
void scale_to_unit_length(const Positions& positions);

/// Computes dot products of one node's positional encoding in `first` with many in `second`. Each
/// thread needs its own instance.
class PositionDots {
 public:
  PositionDots(const Positions& first, const Positions& second);

  void compute(Index i, const Index* others, Index count, float* out);

 private:
  const Positions& first_;
  const Positions& second_;
  std::vector<std::uint32_t> table_;
};

}  // namespace fastalign::sparse
