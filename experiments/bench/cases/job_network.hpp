#pragma once

#include "kernels/runtime/ranks.hpp"

namespace fastalign {

/// The ranks that a launcher started, as MPI_COMM_WORLD is, or null for a process alone. main()
/// sets it. Only the command and the harness read it: the library is given its ranks in a
/// Configuration.
inline Network* job_network = nullptr;

}  // namespace fastalign
