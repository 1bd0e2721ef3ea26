#pragma once

#include "kernels/solvers/sparse/links.hpp"

namespace fastalign::sparse {

/// A row counts as settled when one entry has more than this share of its mass.
inline constexpr float kSettledShare = 0.99F;

bool is_settled(const ShortRows& excess, Index i);

/// Tracks the converged rows of the sparse plan, whose stored entries and their costs are reused
/// instead of being computed again. A row that one entry dominates stays converged until it or a
/// neighbour's row changes, since its costs depend only on those rows and the rank-one background.
class ConvergedRows {
 public:
  /// A converged row becomes active again once it or its neighbours have changed by this much, in
  /// L1, summed over the plan updates since the row was last computed.
  static constexpr float kMostDrift = 0.1F;

  /// Starts with every row active.
  explicit ConvergedRows(Index rows);

  /// Records a plan update that changed each row by `changes`, in L1. It also reorders each
  /// converged row of `kernel` to match the plan's row in `excess`, as the next update requires.
  void follow(const Links& graph, const Buffer<float>& changes, const ShortRows& excess,
              const ShortRows& kernel);

  bool is_converged(Index i) const { return drifts_[i] >= 0; }
  double share_active() const;

 private:
  static constexpr float kActive = -1;

  Buffer<float> drifts_;
};

}  // namespace fastalign::sparse
