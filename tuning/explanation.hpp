#pragma once

// These functions explain the outcome of a search in terms of the cache sizes.

#include "tuning/tune.hpp"

namespace fastalign {

/// The bytes from which one thread gathers, in each of the kernels that are tuned.
struct WorkingSet {
  double panel = 0;   ///< n1 × b_c entries
  double strip = 0;   ///< n2 × strip_height entries for each of two products
  double solver = 0;  ///< n2 × solver_width entries of single or double precision
};

WorkingSet working_set(const TunedProblem& tuned, const Tuning& tuning);

/// Returns the bytes of the part of the working set that the trial's stage varies. For a final
/// comparison, that is the panel.
double varied_bytes(const TunedProblem& tuned, const Trial& trial);

/// Formats a size in binary units, such as "1.2 MiB".
std::string binary_size(double bytes);

/// Compares the fastest b_c with the widths on either side. The text is empty if none was timed.
std::string explain_width(const TunedProblem& tuned);

}  // namespace fastalign
