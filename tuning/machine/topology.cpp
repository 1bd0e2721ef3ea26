#include "tuning/machine/topology.hpp"

#include "kernels/runtime/runtime.hpp"
#include "kernels/runtime/thread_limits.hpp"
#include "support/system.hpp"

#include <algorithm>
#include <map>

namespace fastalign {

std::vector<int> spread_cpus(const Topology& topology, int threads) {
  // The CPUs are grouped by their index within a core, and then by speed.
  std::map<std::pair<size_t, int>, std::vector<int>> tiers;
  for (const Core& core : topology.cores) {
    for (size_t k = 0; k < core.cpus.size(); ++k) tiers[{k, -core.speed}].push_back(core.cpus[k]);
  }
  const auto wanted = static_cast<size_t>(threads);
  std::vector<int> cpus;
  cpus.reserve(wanted);
  for (const auto& [rank, tier] : tiers) {
    const size_t count = std::min(tier.size(), wanted - cpus.size());
    for (size_t k = 0; k < count; ++k) cpus.push_back(tier[k * tier.size() / count]);
  }
  return cpus.size() == wanted ? cpus : std::vector<int>();
}

OpenMpWishes openmp_wishes() {
  return {openmp_thread_count(), thread_count_is_given(), openmp_is_told_to_bind(),
          threads_within_quota(thread_limit().threads)};
}

int threads_on_cores(const Topology& topology, const OpenMpWishes& wishes) {
  const auto cores = static_cast<int>(topology.cores.size());
  if (wishes.count_is_given || cores == 0) return std::min(wishes.threads, wishes.most);
  // MPI ranks that share these cores have each lowered OpenMP's thread count to their share of the
  // hardware threads. This converts that count to the same share of the physical cores.
  return std::clamp(wishes.threads * cores / topology.machine.cpus, 1,
                    std::min(cores, wishes.most));
}

std::vector<Place> places_for(const Topology& topology, const OpenMpWishes& wishes, int threads) {
  const auto cores = static_cast<int>(topology.cores.size());
  if (wishes.binding_is_given || threads < cores) return {};
  const std::vector<int> taken = spread_cpus(topology, threads);
  // Threads are pinned in the order of the cores, so that threads that work on neighbouring matrix
  // rows are in the same NUMA node.
  std::vector<Place> places;
  for (const Core& core : topology.cores) {
    for (const int cpu : core.cpus) {
      if (std::find(taken.begin(), taken.end(), cpu) == taken.end()) continue;
      places.push_back(threads == cores ? core.cpus : Place{cpu});
    }
  }
  return places;
}

void start_on_cores(int threads) {
  const Topology& topology = this_topology();
  const OpenMpWishes wishes = openmp_wishes();
  if (threads == 0) threads = threads_on_cores(topology, wishes);
  const std::vector<Place> places = places_for(topology, wishes, threads);
  if (places.empty()) return start_runtime(threads);
  start_pinned(places);
}

}  // namespace fastalign
