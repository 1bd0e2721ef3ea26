#include "kernels/runtime/region.hpp"

#include "kernels/runtime/runtime.hpp"

#include <Kokkos_Core.hpp>

#ifdef FASTALIGN_HAS_LIKWID
#include <likwid.h>

#include <cstdlib>
#include <set>
#include <string>
#endif

namespace fastalign {
namespace {

#ifdef FASTALIGN_HAS_LIKWID
// likwid keeps marker state for each CPU: it is opened and closed serially, and all else happens
// on every worker.
bool open_markers() {
  if (std::getenv("LIKWID_FILEPATH") == nullptr) return false;  // set by likwid-perfctr -m
  likwid_markerInit();
  on_each_worker("likwid_init", [](int) { likwid_markerThreadInit(); });
  std::atexit(likwid_markerClose);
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
  if (markers_on()) on_each_worker("likwid_stop", [name](int) { likwid_markerStopRegion(name); });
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
