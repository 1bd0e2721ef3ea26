#pragma once

#include "kernels/solvers/sparse/links.hpp"

namespace fastalign::sparse {

/// A row of the transport plan is settled when one entry has more than this fraction of its mass.
inline constexpr float kSettledShare = 0.99F;

bool is_settled(const ShortRows& excess, Index i);

/// Tracks the converged rows of the sparse transport plan, whose choice of entries and their costs
/// are reused instead of being computed again. A row converges when one entry holds nearly all its
/// mass. It stays so until it or a graph neighbour's row changes, since its costs depend mainly on
/// those rows.
class ConvergedRows {
 public:
  /// A converged row of the transport plan is computed again once it or its graph neighbours' rows
  /// have changed by this much, in L1, summed over the updates since it was last computed.
  static constexpr float kMostDrift = 0.1F;

  /// Starts with no row marked as converged.
  explicit ConvergedRows(Index rows);

  /// Records an update of the transport plan that changed each row by `changes`, in L1. It also
  /// puts each converged row of the Gibbs kernel in the column order of the plan's stored entries
  /// (`excess`), as the next update requires.
  void follow(const Links& graph, const Buffer<float>& changes, const ShortRows& excess,
              const ShortRows& kernel);

  bool is_converged(Index i) const { return drifts_[i] >= 0; }
  double share_active() const;

 private:
  static constexpr float kActive = -1;

  Buffer<float> drifts_;
};

}  // namespace fastalign::sparse
