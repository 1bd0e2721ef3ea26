#pragma once

// The registry entries of the sparse plan share these synthetic operands, and these functions that
// expand sparse rows to dense ones.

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

/// Generates normalised attribute rows: some dense, some sparse, some empty and some like many
/// others.
SparseMatrix made_up_attributes(Index rows, int salt);

/// Returns each node's index among the sources_in(workload) anchors, or -1 if it is not an anchor.
std::vector<Index> made_up_anchors(const SparseMatrix& graph, const Workload& workload);

sparse::Positions made_up_positions(const SparseMatrix& graph, const Workload& workload, int steps);

/// Builds a graph's operands with random edge weights W, since the tests need no real ones.
sparse::Nodes made_up_nodes(const SparseMatrix& graph, const Workload& workload,
                            const SparseMatrix& attributes);

/// Generates a plan with full, short and empty rows, whose entries lie on both sides of each
/// threshold that choose_candidates() uses.
SparsePlan made_up_plan(Index rows, Index cols, Index width);

Buffer<float> made_up_log_scales(Index cols);

reference::Row dense_row(const SparseMatrix& x, Index i);
reference::Row dense_row(const sparse::Positions& positions, Index i);
reference::Row dense_row(const ShortRows& x, Index i, double absent = 0);

/// The reference's values and scores for the columns of one row, of which `wanted` are to be
/// chosen.
struct Choice {
  reference::Row values;
  reference::Row scores;  ///< -∞ for a column that may not be chosen
  Index wanted = 0;
  double least_score = -HUGE_VAL;  ///< A short row may omit columns that score at most this.
};

/// Checks that the chosen entries have the right values and, up to rounding, the best scores.
/// Returns what is wrong, or an empty string.
std::string compare_choice(Index i, const std::vector<RowEntry>& chosen, const Choice& expected,
                           Tolerance tolerance);

/// Returns the first error that check(i) reports for the rows of rows_to_check(), or an empty
/// string.
std::string first_fault(Index rows, const std::function<std::string(Index)>& check);

}  // namespace fastalign::registry
