#pragma once

// These functions explain the outcome of a tuning search in terms of the cache sizes.

#include "tuning/tune.hpp"

namespace fastalign {

/// Holds one thread's working set in bytes, for each of the kernels that are tuned.
struct WorkingSet {
  double panel = 0;   ///< the bytes of a block of b_c columns, which has n1 rows
  double strip = 0;   ///< the bytes of a strip_height × n2 block in each of two SpMM operands
  double solver = 0;  ///< the bytes of the n2 × solver_width block of the PageRank solver
};

WorkingSet working_set(const TunedProblem& tuned, const Tuning& tuning);

/// Returns the bytes of the working set that depends on the parameter being varied in `trial`. If
/// no single parameter is, it returns those of a block of b_c columns.
double varied_bytes(const TunedProblem& tuned, const Trial& trial);

/// Formats a size in binary units, such as "1.2 MiB".
std::string binary_size(double bytes);

/// Compares the fastest b_c with the widths on either side. The text is empty if none was timed.
std::string explain_width(const TunedProblem& tuned);

}  // namespace fastalign
