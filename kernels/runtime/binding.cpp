#include "kernels/runtime/binding.hpp"

#include "kernels/runtime/runtime.hpp"
#include "support/system.hpp"

#include <dlfcn.h>
#include <omp.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <system_error>
#include <vector>

namespace fastalign {
namespace {

/// The functions that query the places of one OpenMP runtime.
struct Places {
  /// This pointer is volatile so that Clang cannot hoist a call of omp_get_num_places() above
  /// undo_foreign_binding(), which changes the places that OpenMP reports.
  int (*volatile count)() = omp_get_num_places;
  int (*size)(int) = omp_get_place_num_procs;
  void (*cpus)(int, int*) = omp_get_place_proc_ids;
};

std::vector<int> cpus_of(const Places& places) {
  std::vector<int> all;
  for (int place = 0; place < places.count(); ++place) {
    const size_t before = all.size();
    all.resize(before + places.size(place));
    places.cpus(place, all.data() + before);
  }
  return all;
}

bool run_on(const std::vector<int>& cpus) {
  cpu_set_t mask;
  CPU_ZERO(&mask);
  for (const int cpu : cpus) CPU_SET(cpu, &mask);
  return CPU_COUNT(&mask) == 0 || sched_setaffinity(0, sizeof mask, &mask) == 0;
}

void allow_all(const Places& places) {
  if (run_on(cpus_of(places))) return;
  throw std::system_error(errno, std::generic_category(), "cannot use all of OMP_PLACES");
}

/// The CPUs of each worker thread. The list is never freed, since the workers may run until the
/// process ends.
const std::vector<Place>* places_of_workers = nullptr;
thread_local bool is_in_place = false;

}  // namespace

void start_pinned(const std::vector<Place>& places) {
  start_runtime(static_cast<int>(places.size()));
  if (thread_count() != static_cast<int>(places.size())) return;
  places_of_workers = new std::vector<Place>(places);
  on_each_worker("take_places", [](int /*worker*/) {});
}

// If the system refuses to pin a thread, that only costs some speed, so the error is ignored.
void take_place(int worker) {
  if (is_in_place || places_of_workers == nullptr) return;
  run_on((*places_of_workers)[worker]);
  is_in_place = true;
}

void leave_place() {
  if (!is_in_place) return;
  std::vector<int> all;
  for (const Place& place : *places_of_workers) all.insert(all.end(), place.begin(), place.end());
  run_on(all);
  is_in_place = false;
}

bool openmp_is_told_to_bind() {
  constexpr std::array kNames{"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"};
  return std::any_of(kNames.begin(), kNames.end(),
                     [](const char* name) { return !environment_variable(name).empty(); });
}

std::vector<int> cpus_of_openmp_places() {
  undo_foreign_binding();
  return openmp_is_told_to_bind() ? cpus_of({}) : std::vector<int>();
}

void release_initial_binding() {
  undo_foreign_binding();
  allow_all({});
}

void undo_foreign_binding() {
#ifdef KMP_VERSION_MAJOR
  static bool done = false;
  void* const gnu = done ? nullptr : dlopen("libgomp.so.1", RTLD_LAZY | RTLD_NOLOAD);
  done = true;
  // conda-forge installs LLVM's runtime as libgomp.so.1 too, so check that this one is GCC's.
  if (gnu == nullptr || dlsym(gnu, "kmp_set_defaults") != nullptr) return;
  const Places places{reinterpret_cast<int (*)()>(dlsym(gnu, "omp_get_num_places")),
                      reinterpret_cast<int (*)(int)>(dlsym(gnu, "omp_get_place_num_procs")),
                      reinterpret_cast<void (*)(int, int*)>(dlsym(gnu, "omp_get_place_proc_ids"))};
  if (places.count() == 0) return;
  // This makes LLVM's runtime read the affinity mask again.
  omp_pause_resource_all(omp_pause_hard);
  allow_all(places);
  if (environment_variable("OMP_NUM_THREADS").empty()) omp_set_num_threads(omp_get_num_procs());
#endif
}

}  // namespace fastalign
