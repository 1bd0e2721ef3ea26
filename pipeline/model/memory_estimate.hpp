#pragma once

// These functions estimate and check the memory on the device that holds the dense matrices.

#include "pipeline/align.hpp"
#include "pipeline/model/model_input.hpp"
#include "support/memory_limit.hpp"

namespace fastalign {

/// Returns the memory available on a device. For a GPU, this starts the device and the threads.
MemoryLimit available_memory_on(Device device);

void require_memory_on(Device device, double bytes, const std::string& purpose);

/// Returns the peak bytes that an alignment needs on each of `ranks` MPI ranks. If compression to
/// 16 bits is still set to `automatic`, the estimate assumes that it is off.
double estimate_memory(const ProblemSize& size, const Configuration& configuration, int threads,
                       int ranks);

/// Throws unless estimate_memory() fits and, with a GPU, the host has room for the result. Ranks on
/// one node are counted together, and all ranks throw if one lacks the memory.
void require_memory_to_align(const ProblemSize& size, const Configuration& configuration,
                             int threads, const std::string& purpose);

ProblemSize size_of(const ModelInput& input);

/// Returns the counts of nodes and edges alone, without the cost of encoding the attributes.
ProblemSize size_of_graphs(const Problem& problem);

/// Calls require_memory_to_align() with the runtime's thread count, and a message that gives the
/// problem's node counts.
void require_room(const Problem& problem, const ProblemSize& size,
                  const Configuration& configuration);

}  // namespace fastalign
