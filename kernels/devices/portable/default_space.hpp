#pragma once

// Device::hip and Device::sycl run the portable kernels in Kokkos's default execution space, with
// no vendor libraries.

#include "kernels/devices/portable/backend.hpp"

namespace fastalign::portable {

/// Returns the back end for hip or sycl. It is absent unless that device is Kokkos's default space.
fastalign::Backend& default_space_backend(Device device);

// The functions below exist for the tests.

/// Lets the default space, whichever it is, serve as hip or sycl.
void stand_in_for(Device device);

/// Sets the threads in a team on the host, of which at most thread_count() are used. With more than
/// one, and a Kokkos without a GPU, `portable` runs its kernels in Kokkos teams with GpuShape.
void set_host_team_size(int threads);
int host_team_size();

}  // namespace fastalign::portable
