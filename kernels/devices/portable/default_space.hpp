#pragma once

// Device::hip and Device::sycl: the portable kernels in Kokkos's default execution space, with
// no vendor's libraries.

#include "kernels/devices/portable/backend.hpp"

namespace fastalign::portable {

/// For hip or sycl. It is absent unless that is Kokkos's default space.
fastalign::Backend& default_space_backend(Device device);

// For tests.

/// Lets the default space, whichever it is, serve as hip or sycl.
void stand_in_for(Device device);

/// With more than one thread, and a Kokkos without a GPU, `portable` runs its kernels in a GPU's
/// shape, in Kokkos's teams. At most thread_count() are used.
void set_host_team_size(int threads);
int host_team_size();

}  // namespace fastalign::portable
