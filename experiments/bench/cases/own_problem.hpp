#pragma once

// The user's own graphs are read once, so that they may come from a pipe and cannot change during a
// run. Workers find them in a file in memory, which goes when this process does.

#include "pipeline/align.hpp"

#include <string>

namespace fastalign::bench {

struct OwnProblem {
  std::string name;  ///< empty for none
  std::string path;
  std::string digest;
  ProblemSize size{};
  bool has_test_pairs = false;
  bool drew_anchors = false;
  bool is_matrix = false;      ///< a single one, whose rows and columns are the size's node counts
  double largest_row_sum = 0;  ///< of the sizes of that matrix's values
};

/// The files' stems, in letters that a case's name can hold.
std::string name_for_files(const std::vector<std::string>& sources);

OwnProblem keep_for_workers(const std::string& name, const Problem& problem, bool drew_anchors);

/// On several ranks, each calls it and takes the first one's.
Problem load_kept(const OwnProblem& own);

}  // namespace fastalign::bench
