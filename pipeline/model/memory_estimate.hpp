#pragma once

// Memory on the device where the dense matrices are.

#include "pipeline/align.hpp"
#include "pipeline/model/model_input.hpp"
#include "support/memory_limit.hpp"

namespace fastalign {

/// For a GPU, this starts it and the threads.
MemoryLimit available_memory_on(Device device);

void require_memory_on(Device device, double bytes, const std::string& purpose);

/// That of each of so many ranks. The one of align.hpp is for one process alone.
double estimate_memory(const ProblemSize& size, const Configuration& configuration, int threads,
                       int ranks);

/// Checks estimate_memory() and, beside a GPU, the host's room for the result. Ranks count those
/// that share their node, and all throw if one lacks the memory.
void require_memory_to_align(const ProblemSize& size, const Configuration& configuration,
                             int threads, const std::string& purpose);

ProblemSize size_of(const ModelInput& input);

/// The same check on the runtime's threads, with a message that gives the problem's nodes.
void require_room(const Problem& problem, const ProblemSize& size,
                  const Configuration& configuration);

}  // namespace fastalign
