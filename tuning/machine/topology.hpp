#pragma once

// The cores that a process may use, and where its threads go among them.

#include "kernels/runtime/binding.hpp"
#include "tuning/machine/machine.hpp"

#include <limits>
#include <optional>
#include <vector>

struct hwloc_topology;

namespace fastalign {

struct Core {
  Place cpus;     ///< its hardware threads that the process may use
  int speed = 0;  ///< higher for the faster kind, where there are two
};

struct Topology {
  Machine machine;
  std::vector<Core> cores;  ///< those that share a cache follow each other
  bool is_whole = true;     ///< false within a cpuset
};

/// Of the `allowed` CPUs, or of all.
Topology describe_topology(hwloc_topology* source, const std::optional<std::vector<int>>& allowed);

/// Asks hwloc once. Starts no threads.
const Topology& this_topology();

/// A CPU for each thread, spread over the caches: the faster cores first, and a core's second
/// hardware thread last. Empty if there are too few.
std::vector<int> spread_cpus(const Topology& topology, int threads);

/// What OpenMP has been told by its variables, or by the ranks that share these cores.
struct OpenMpWishes {
  int threads = 0;  ///< its default count
  bool count_is_given = false;
  bool binding_is_given = false;
  int most = std::numeric_limits<int>::max();
};

OpenMpWishes openmp_wishes();

/// The default of `align` and `tune`: one for each physical core, unless OpenMP is told otherwise.
int threads_on_cores(const Topology& topology, const OpenMpWishes& wishes);

/// Where they pin their threads. Nowhere if OpenMP is told how to, or if they leave cores free:
/// several such programs would all choose the same ones.
std::vector<Place> places_for(const Topology& topology, const OpenMpWishes& wishes, int threads);

/// For a program that owns its process. Zero takes threads_on_cores().
void start_on_cores(int threads);

}  // namespace fastalign
