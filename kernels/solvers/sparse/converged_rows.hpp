#pragma once

#include "kernels/solvers/sparse/links.hpp"

namespace fastalign::sparse {

/// A row counts as settled when one entry has more than this share of its mass.
inline constexpr float kSettledShare = 0.99F;

bool is_settled(const ShortRows& excess, Index i);

/// Tracks the converged rows, which keep their candidates and gains instead of computing them
/// again. A settled row stays converged until it or a neighbour changes. Apart from the background,
/// its gains depend only on those rows.
class ConvergedRows {
 public:
  /// A converged row becomes active again once it or its neighbours have changed by this much, in
  /// L1, summed over the updates since its candidates were last chosen.
  static constexpr float kMostDrift = 0.1F;

  /// Starts with every row active.
  explicit ConvergedRows(Index rows);

  /// Records an update of the plan, which changed each row by `changes`. It puts each converged row
  /// of the kernel in the plan's order, as if its candidates had been chosen again.
  void follow(const Links& graph, const Buffer<float>& changes, const ShortRows& excess,
              const ShortRows& kernel);

  bool is_converged(Index i) const { return drifts_[i] >= 0; }
  double share_active() const;

 private:
  static constexpr float kActive = -1;

  Buffer<float> drifts_;
};

}  // namespace fastalign::sparse
