#pragma once

// These helpers serve the tests and benchmarks of the approximate solver, which keeps only a few
// entries in each row of the plan. They generate operands, and expand sparse rows to dense ones.

#include "kernels/operations/availability.hpp"
#include "kernels/registry/cases.hpp"
#include "kernels/solvers/sparse/gains.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign::registry {

inline Configuration with_candidates(Configuration configuration) {
  if (configuration.candidates == 0) configuration.candidates = kUsualCandidates;
  return configuration;
}

template <class Case>
KernelEntry sparse_entry_for(const char* name) {
  KernelEntry entry = entry_for<Case>(name, kNoAxes);
  entry.takes_candidates = true;
  entry.why_unavailable = [](const Configuration& c) {
    return why_unsupported(with_candidates(c));
  };
  return entry;
}

inline Index candidates_in(const Workload& workload, const Configuration& configuration) {
  return std::min(with_candidates(configuration).candidates, workload.graph2.rows);
}

inline constexpr Index kMadeUpAttributes = 24;
inline constexpr double kMadeUpBeta = 0.15;

/// Generates normalised attribute rows, some dense, some sparse, some empty and some duplicated.
SparseMatrix made_up_attributes(Index rows, int salt);

/// Spaces the anchors evenly, and returns each node's index among them, or -1 if it is not one.
std::vector<Index> made_up_anchors(const SparseMatrix& graph, const Workload& workload);

sparse::Positions made_up_positions(const SparseMatrix& graph, const Workload& workload, int steps);

/// Builds a graph's operands with random edge weights W, since the tests need no real ones.
sparse::Nodes made_up_nodes(const SparseMatrix& graph, const Workload& workload,
                            const SparseMatrix& attributes);

/// Generates a sparse transport plan with full, short and empty rows. Its entries lie on both sides
/// of each threshold by which choose_candidates() decides which entries to use and keep.
SparsePlan made_up_plan(Index rows, Index cols, Index width);

Buffer<float> made_up_log_scales(Index cols);

reference::Row dense_row(const SparseMatrix& x, Index i);
reference::Row dense_row(const sparse::Positions& positions, Index i);
reference::Row dense_row(const ShortRows& x, Index i, double absent = 0);

/// The reference result for one row of a kernel that keeps the `wanted` best-scoring columns: the
/// value and the score of every column.
struct Choice {
  reference::Row values;
  reference::Row scores;  ///< each column's score, or -∞ if it must not be chosen
  Index wanted = 0;
  /// A row with fewer than `wanted` entries may omit the columns that score at most this.
  double least_score = -HUGE_VAL;
};

/// Checks that the chosen entries have the right values and, up to rounding, the best scores.
/// Returns what is wrong, or an empty string.
std::string compare_choice(Index i, const std::vector<RowEntry>& chosen, const Choice& expected,
                           Tolerance tolerance);

/// Calls check(i) on every row of a small matrix, or on a sample of a large one. Returns the first
/// error that it reports, or an empty string.
std::string first_fault(Index rows, const std::function<std::string(Index)>& check);

}  // namespace fastalign::registry
