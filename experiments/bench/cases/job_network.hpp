#pragma once

#include "kernels/runtime/ranks.hpp"

namespace fastalign {

/// Holds all the ranks that a launcher started, like MPI_COMM_WORLD, or null for a single process.
/// main() sets it. Only the command line and the benchmarks read it: the library is given its ranks
/// in a Configuration.
inline Network* job_network = nullptr;

}  // namespace fastalign
