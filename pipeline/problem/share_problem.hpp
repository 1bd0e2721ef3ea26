#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/problem/problem.hpp"

namespace fastalign {

/// Broadcasts the first rank's problem without its labels, since only that rank writes output. The
/// other ranks sleep until it arrives.
void share_problem(Network* network, Problem& problem);

}  // namespace fastalign
