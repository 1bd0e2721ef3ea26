#include "kernels/runtime/tool_events.hpp"

#include <Kokkos_Core.hpp>

namespace fastalign {

ReportedWait::ReportedWait() {
  Kokkos::Tools::beginFence("fastalign: wait for the device", 0, &handle_);
}

ReportedWait::~ReportedWait() { Kokkos::Tools::endFence(handle_); }

ReportedCopy::ReportedCopy(To direction, const void* to, const void* from, std::size_t bytes) {
  const bool uploads = direction == To::device;
  Kokkos::Tools::beginDeepCopy(Kokkos::Tools::make_space_handle(uploads ? "Device" : "Host"), "",
                               to, Kokkos::Tools::make_space_handle(uploads ? "Host" : "Device"),
                               "", from, bytes);
}

ReportedCopy::~ReportedCopy() { Kokkos::Tools::endDeepCopy(); }

}  // namespace fastalign
