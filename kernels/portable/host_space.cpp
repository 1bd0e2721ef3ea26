#include <fastalign/kernels/portable/host_space.hpp>

#include <fastalign/kernels/portable/backend.hpp>
#include <fastalign/kernels/portable/kokkos/kernel_sets.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>

#include <algorithm>

namespace fastalign::portable {
namespace {

int asked_team_size = 1;

}  // namespace

KernelSets make_host_kernels() {
  start_runtime();
  return make_kernel_sets(Kokkos::DefaultHostExecutionSpace());
}

const KernelSets& Backend::kernels() {
  // Never destroyed, since the program may finalise Kokkos first.
  static const auto* const sets = new KernelSets(make_host_kernels());
  return *sets;
}

void set_host_team_size(int threads) { asked_team_size = threads; }

int host_team_size() { return std::clamp(asked_team_size, 1, thread_count()); }

}  // namespace fastalign::portable
