#pragma once

// Device::hip and Device::sycl run the portable kernels in Kokkos's default execution space, with
// no vendor libraries.

#include "kernels/devices/portable/backend.hpp"

namespace fastalign::portable {

/// Returns the back end for hip or sycl. It reports itself as unavailable unless that device is
/// Kokkos's default execution space.
fastalign::Backend& default_space_backend(Device device);

// Only the tests use stand_in_for() and set_host_team_size().

/// Makes Kokkos's default execution space, even a host one, act as the hip or sycl device.
void stand_in_for(Device device);

/// Sets the threads in a Kokkos team on the host, up to thread_count(). With more than one, in a
/// build without a GPU, the `portable` device runs its kernels with the GPU's blocking constants.
void set_host_team_size(int threads);
int host_team_size();

}  // namespace fastalign::portable
