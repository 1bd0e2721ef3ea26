#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/problem/problem.hpp"

namespace fastalign {

/// Gives every rank the first one's problem, but for the labels, which only that one writes. The
/// others sleep until it comes.
void share_problem(Network* network, Problem& problem);

}  // namespace fastalign
