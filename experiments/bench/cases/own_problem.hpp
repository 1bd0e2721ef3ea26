#pragma once

// The user's own graphs are read once, so that they may come from a pipe and cannot change during a
// run. Worker processes read them from an in-memory file, which disappears when this process ends.

#include "pipeline/align.hpp"

#include <string>

namespace fastalign::bench {

struct OwnProblem {
  std::string name;  ///< the problem's name, or empty if the user gave no graphs
  std::string path;
  std::string digest;
  ProblemSize size{};
  bool has_test_pairs = false;
  bool drew_anchors = false;
  bool is_matrix = false;      ///< true if the user gave one sparse matrix in place of two graphs
  double largest_row_sum = 0;  ///< for a single matrix, its largest absolute row sum
};

/// Builds a name from the files' stems, using only characters that are valid in a case's name.
std::string name_for_files(const std::vector<std::string>& sources);

OwnProblem keep_for_workers(const std::string& name, const Problem& problem, bool drew_anchors);

/// Loads a problem that keep_for_workers() stored. On several ranks, every rank must call it, and
/// all receive the first rank's problem.
Problem load_kept(const OwnProblem& own);

}  // namespace fastalign::bench
