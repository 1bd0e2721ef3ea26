#pragma once

// These functions explain the outcome of a tuning search in terms of the cache sizes.

#include "tuning/tune.hpp"

namespace fastalign {

/// The bytes from which one thread gathers, in each of the kernels that are tuned.
struct WorkingSet {
  double panel = 0;  ///< the bytes of a block of b_c columns, which has n1 rows
  double strip = 0;  ///< the bytes of a block of strip_height rows and n2 columns, for two products
  double solver = 0;  ///< the bytes of the position solver's block, of n2 × solver_width entries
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
