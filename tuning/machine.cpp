#include <fastalign/tuning/machine.hpp>

#include <fastalign/kernels/runtime/runtime.hpp>

#include <hwloc.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace fastalign {
namespace {

using Topology = std::unique_ptr<hwloc_topology, decltype(&hwloc_topology_destroy)>;

Topology load_topology() {
  hwloc_topology_t raw = nullptr;
  if (hwloc_topology_init(&raw) != 0) throw std::runtime_error("hwloc could not start");
  Topology topology(raw, &hwloc_topology_destroy);
  if (hwloc_topology_load(raw) != 0) throw std::runtime_error("hwloc could not read the machine");
  return topology;
}

std::int64_t cache_bytes(hwloc_topology_t topology, hwloc_obj_type_t level) {
  const hwloc_obj* cache = hwloc_get_obj_by_type(topology, level, 0);
  return cache == nullptr ? 0 : static_cast<std::int64_t>(cache->attr->cache.size);
}

int available_cores(hwloc_topology_t topology) {
  const std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)> allowed(hwloc_bitmap_alloc(),
                                                                              &hwloc_bitmap_free);
  if (hwloc_get_cpubind(topology, allowed.get(), HWLOC_CPUBIND_PROCESS) != 0) {
    hwloc_bitmap_fill(allowed.get());
  }
  int cores = 0;
  for (hwloc_obj_t core = nullptr;
       (core = hwloc_get_next_obj_by_type(topology, HWLOC_OBJ_CORE, core)) != nullptr;) {
    cores += hwloc_bitmap_intersects(core->cpuset, allowed.get());
  }
  return std::max(cores, 1);
}

Machine describe() {
  const Topology topology = load_topology();
  hwloc_obj_t package = hwloc_get_obj_by_type(topology.get(), HWLOC_OBJ_PACKAGE, 0);
  const char* model =
      package == nullptr ? nullptr : hwloc_obj_get_info_by_name(package, "CPUModel");
  return {model == nullptr ? "unknown" : model,
          available_cores(topology.get()),
          cache_bytes(topology.get(), HWLOC_OBJ_L1CACHE),
          cache_bytes(topology.get(), HWLOC_OBJ_L2CACHE),
          cache_bytes(topology.get(), HWLOC_OBJ_L3CACHE),
          static_cast<std::int64_t>(hwloc_get_root_obj(topology.get())->total_memory),
          kernel_libraries().simd_target};
}

}  // namespace

const Machine& this_machine() {
  static const Machine machine = describe();
  return machine;
}

}  // namespace fastalign
