#include "tuning/machine/machine.hpp"

#include "kernels/runtime/runtime.hpp"
#include "tuning/machine/topology.hpp"

#include <hwloc.h>

#include <algorithm>
#include <map>
#include <memory>
#include <stdexcept>

namespace fastalign {
namespace {

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;

std::vector<int> members_of(hwloc_const_bitmap_t set) {
  std::vector<int> members;
  for (int cpu = -1; (cpu = hwloc_bitmap_next(set, cpu)) >= 0;) members.push_back(cpu);
  return members;
}

std::int64_t cache_bytes(hwloc_topology_t topology, hwloc_obj_t cpu, hwloc_obj_type_t level) {
  const hwloc_obj* cache = hwloc_get_ancestor_obj_by_type(topology, level, cpu);
  return cache == nullptr ? 0 : static_cast<std::int64_t>(cache->attr->cache.size);
}

/// Returns the hwloc info called `name` from the CPU, or from its nearest ancestor that has it.
std::string info_on(hwloc_obj_t cpu, const char* name) {
  for (; cpu != nullptr; cpu = cpu->parent) {
    if (const char* value = hwloc_obj_get_info_by_name(cpu, name)) return value;
  }
  return {};
}

/// Returns the processor's name. For a 64-bit Arm processor, Linux gives only the numbers of its
/// designer and its design.
std::string model_of(hwloc_obj_t cpu) {
  if (std::string model = info_on(cpu, "CPUModel"); !model.empty()) return model;
  const std::string numbers = info_on(cpu, "CPUImplementer") + ':' + info_on(cpu, "CPUPart");
  if (numbers == ":") return "unknown";
  static const std::map<std::string, std::string> names{{"0x41:0xd0c", "Neoverse N1"},
                                                        {"0x41:0xd40", "Neoverse V1"},
                                                        {"0x41:0xd49", "Neoverse N2"},
                                                        {"0x41:0xd4f", "Neoverse V2"},
                                                        {"0x46:0x001", "A64FX"}};
  const auto known = names.find(numbers);
  return "Arm " + (known == names.end() ? numbers : known->second);
}

/// Returns the allowed CPUs of each hwloc object of that type, and skips objects that have none.
std::vector<Core> allowed_parts(hwloc_topology_t source, hwloc_obj_type_t type,
                                hwloc_const_bitmap_t allowed) {
  std::vector<Core> parts;
  const Bitmap both(hwloc_bitmap_alloc(), &hwloc_bitmap_free);
  for (hwloc_obj_t part = nullptr;
       (part = hwloc_get_next_obj_by_type(source, type, part)) != nullptr;) {
    hwloc_bitmap_and(both.get(), part->cpuset, allowed);
    if (hwloc_bitmap_iszero(both.get()) != 0) continue;
    parts.push_back({members_of(both.get())});
#if HWLOC_API_VERSION >= 0x20400
    // hwloc numbers the kinds of core from the slowest up.
    parts.back().speed = std::max(hwloc_cpukinds_get_by_cpuset(source, both.get(), 0), 0);
#endif
  }
  return parts;
}

std::optional<std::vector<int>> cpus_of_process(hwloc_topology_t source) {
  // If OpenMP has a list of places, it has already pinned this thread to one of them. The thread's
  // affinity mask would then miss most of the process's CPUs, so the places are used instead.
  if (std::vector<int> cpus = cpus_of_openmp_places(); !cpus.empty()) return cpus;
  const Bitmap bound(hwloc_bitmap_alloc(), &hwloc_bitmap_free);
  if (hwloc_get_cpubind(source, bound.get(), HWLOC_CPUBIND_PROCESS) != 0) return std::nullopt;
  return members_of(bound.get());
}

Topology read_topology() {
  hwloc_topology_t source = nullptr;
  if (hwloc_topology_init(&source) != 0) throw std::runtime_error("hwloc could not start");
  const std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)> owner(
      source, &hwloc_topology_destroy);
  if (hwloc_topology_load(source) != 0)
    throw std::runtime_error("hwloc could not read the machine");
  return describe_topology(source, cpus_of_process(source));
}

}  // namespace

Topology describe_topology(hwloc_topology* source, const std::optional<std::vector<int>>& allowed) {
  const Bitmap usable(hwloc_bitmap_alloc(), &hwloc_bitmap_free);
  hwloc_const_bitmap_t present = hwloc_topology_get_topology_cpuset(source);
  for (const int cpu : allowed.value_or(members_of(present))) hwloc_bitmap_set(usable.get(), cpu);
  hwloc_bitmap_and(usable.get(), usable.get(), present);
  std::vector<Core> cores = allowed_parts(source, HWLOC_OBJ_CORE, usable.get());
  if (cores.empty()) cores = allowed_parts(source, HWLOC_OBJ_PU, usable.get());

  // Where cores differ, the caches of the fastest kind are reported, since threads go there first.
  const auto fastest = std::max_element(
      cores.begin(), cores.end(), [](const Core& a, const Core& b) { return a.speed < b.speed; });
  hwloc_obj_t cpu = cores.empty() ? hwloc_get_obj_by_type(source, HWLOC_OBJ_PU, 0)
                                  : hwloc_get_pu_obj_by_os_index(source, fastest->cpus.front());
  const Machine machine{
      model_of(cpu),
      std::max(static_cast<int>(cores.size()), 1),
      cache_bytes(source, cpu, HWLOC_OBJ_L1CACHE),
      cache_bytes(source, cpu, HWLOC_OBJ_L2CACHE),
      cache_bytes(source, cpu, HWLOC_OBJ_L3CACHE),
      static_cast<std::int64_t>(hwloc_get_root_obj(source)->total_memory),
      kernel_libraries().simd_target,
      hwloc_bitmap_weight(usable.get()),
      static_cast<int>(allowed_parts(source, HWLOC_OBJ_L3CACHE, usable.get()).size())};
  return {machine, cores,
          hwloc_bitmap_isequal(usable.get(), hwloc_topology_get_complete_cpuset(source)) != 0};
}

const Topology& this_topology() {
  static const Topology topology = read_topology();
  return topology;
}

const Machine& this_machine() { return this_topology().machine; }

}  // namespace fastalign
