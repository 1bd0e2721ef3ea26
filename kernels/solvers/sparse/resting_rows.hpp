#pragma once

#include "kernels/solvers/sparse/links.hpp"

namespace fastalign::sparse {

/// A row is settled where one entry has over this share of it.
inline constexpr float kSettledShare = 0.99F;

bool is_settled(const ShortRows& excess, Index i);

/// A settled row rests, and so keeps its candidates and their gains, until it or a neighbour has
/// moved. Its gains depend on those rows alone, but for the background.
class RestingRows {
 public:
  /// How far they may move, in L1, summed over the updates since the row was last chosen.
  static constexpr float kMostDrift = 0.1F;

  /// None rests.
  explicit RestingRows(Index rows);

  /// After an update of the plan, which moved each row by `changes`. Puts each resting row of the
  /// kernel in the plan's order, as if it had been chosen anew.
  void follow(const Links& graph, const Buffer<float>& changes, const ShortRows& excess,
              const ShortRows& kernel);

  bool rests(Index i) const { return drifts_[i] >= 0; }
  double share_awake() const;

 private:
  static constexpr float kAwake = -1;

  Buffer<float> drifts_;
};

}  // namespace fastalign::sparse
