#pragma once

// This file finds the cores that a process may use, and places its threads on them.

#include "kernels/runtime/binding.hpp"
#include "tuning/machine/machine.hpp"

#include <limits>
#include <optional>
#include <vector>

struct hwloc_topology;

namespace fastalign {

struct Core {
  Place cpus;     ///< the core's hardware threads that the process may use
  int speed = 0;  ///< higher for the faster kind of core, on a hybrid processor
};

struct Topology {
  Machine machine;
  std::vector<Core> cores;  ///< the cores, with those that share a cache next to each other
  bool is_whole = true;     ///< false if a cpuset limits the process to part of the machine
};

/// Describes the `allowed` CPUs of an hwloc topology, or all of them if none are given.
Topology describe_topology(hwloc_topology* source, const std::optional<std::vector<int>>& allowed);

/// Describes this process's cores. It queries hwloc only on the first call, and starts no threads.
const Topology& this_topology();

/// Chooses a CPU for each thread, spread over the caches: the faster cores first, and a core's
/// second hardware thread last. The list is empty if there are too few CPUs.
std::vector<int> spread_cpus(const Topology& topology, int threads);

/// Holds the thread count and binding that OpenMP would use, as set by its environment variables,
/// or as lowered because several MPI ranks share these cores.
struct OpenMpWishes {
  int threads = 0;  ///< OpenMP's default thread count
  bool count_is_given = false;
  bool binding_is_given = false;
  int most = std::numeric_limits<int>::max();
};

OpenMpWishes openmp_wishes();

/// Returns the default thread count of `align` and `tune`: one for each physical core, unless
/// OpenMP is told otherwise.
int threads_on_cores(const Topology& topology, const OpenMpWishes& wishes);

/// Returns where `align` and `tune` pin their threads. The list is empty if OpenMP's binding is
/// set, or if the threads leave cores free, since several such programs would all choose the same
/// cores.
std::vector<Place> places_for(const Topology& topology, const OpenMpWishes& wishes, int threads);

/// Starts and pins the worker threads. Only a program that owns its process should call it, and not
/// a library. If `threads` is zero, threads_on_cores() chooses the count.
void start_on_cores(int threads);

}  // namespace fastalign
