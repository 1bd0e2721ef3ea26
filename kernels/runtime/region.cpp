#include "kernels/runtime/region.hpp"

#include "kernels/runtime/runtime.hpp"

#include <Kokkos_Core.hpp>

#ifdef FASTALIGN_HAS_LIKWID
#include <likwid.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <set>
#include <string>
#include <string_view>
#endif

namespace fastalign {
namespace {

#ifdef FASTALIGN_HAS_LIKWID
// The marker API is opened and closed on one thread. All other likwid calls run on every worker.

/// Records whether OpenMP replaced a worker thread. GCC's OpenMP does so after a parallel region
/// with fewer threads, such as BLAS uses for a small product.
std::atomic<bool> thread_was_replaced = false;
thread_local bool has_markers = false;

/// Writes likwid's counts, unless they would be incomplete. From 5.5 on, likwid counts per thread
/// but reports only one thread of each CPU, so it loses the counts of a replaced thread.
void close_markers() {
  // In likwid 5.2, LIKWID_VERSION is a placeholder that begins with a letter.
  const std::string_view version = LIKWID_VERSION;
  if (thread_was_replaced && version >= "5.5" && version < "A") {
    std::fputs(
        "warning: OpenMP replaced a thread, whose counts likwid 5.5 would lose, so none are "
        "reported\n",
        stderr);
    return;
  }
  likwid_markerClose();
}

bool open_markers() {
  if (std::getenv("LIKWID_FILEPATH") == nullptr) return false;  // set by likwid-perfctr -m
  likwid_markerInit();
  on_each_worker("likwid_init", [](int) {
    likwid_markerThreadInit();
    has_markers = true;
  });
  std::atexit(close_markers);
  return true;
}

bool markers_on() {
  static const bool on = open_markers();
  return on;
}

void start_marker(const char* name) {
  if (!markers_on()) return;
  static std::set<std::string> registered;
  if (registered.insert(name).second) {
    on_each_worker("likwid_register", [name](int) { likwid_markerRegisterRegion(name); });
  }
  on_each_worker("likwid_start", [name](int) { likwid_markerStartRegion(name); });
}

void stop_marker(const char* name) {
  if (!markers_on()) return;
  on_each_worker("likwid_stop", [name](int) {
    if (!has_markers) thread_was_replaced = true;
    likwid_markerStopRegion(name);
  });
}
#else
void start_marker(const char* /*name*/) {}
void stop_marker(const char* /*name*/) {}
#endif

}  // namespace

Region::Region(const char* name, Counted counted) : name_(name), counted_(counted) {
  start_runtime();
  Kokkos::Profiling::pushRegion(name_);
  if (counted_ == Counted::yes) start_marker(name_);
}

Region::~Region() {
  if (counted_ == Counted::yes) stop_marker(name_);
  Kokkos::Profiling::popRegion();
}

}  // namespace fastalign
