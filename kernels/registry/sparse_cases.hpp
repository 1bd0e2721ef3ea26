#pragma once

// What the entries of the sparse plan share: made-up operands, and their rows as dense ones.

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

/// Unit rows that are full, sparse, empty or like many others.
SparseMatrix made_up_attributes(Index rows, int salt);

/// Each node's number among sources_in(workload) anchors, or -1.
std::vector<Index> made_up_anchors(const SparseMatrix& graph, const Workload& workload);

sparse::Positions made_up_positions(const SparseMatrix& graph, const Workload& workload, int steps);

/// W is noise.
sparse::Nodes made_up_nodes(const SparseMatrix& graph, const Workload& workload,
                            const SparseMatrix& attributes);

/// Rows are full, short or empty, with entries on each side of each threshold of the walk.
SparsePlan made_up_plan(Index rows, Index cols, Index width);

Buffer<float> made_up_log_scales(Index cols);

reference::Row dense_row(const SparseMatrix& x, Index i);
reference::Row dense_row(const sparse::Positions& positions, Index i);
reference::Row dense_row(const ShortRows& x, Index i, double absent = 0);

/// What the plain reference says of a choice among the columns of a row.
struct Choice {
  reference::Row values;
  reference::Row scores;  ///< -∞ for a column that may not be chosen
  Index wanted = 0;
  double least_score = -HUGE_VAL;  ///< at or below which a column may be left out of a short row
};

/// Whether the entries have the right values, and the best scores but for rounding. Returns what
/// is wrong, or an empty string.
std::string compare_choice(Index i, const std::vector<RowEntry>& chosen, const Choice& expected,
                           Tolerance tolerance);

/// The first fault that check(i) finds in rows_to_check().
std::string first_fault(Index rows, const std::function<std::string(Index)>& check);

}  // namespace fastalign::registry
