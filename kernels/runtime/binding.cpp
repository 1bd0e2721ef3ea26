#include <fastalign/kernels/runtime/binding.hpp>

#include <fastalign/kernels/base/system.hpp>

#include <dlfcn.h>
#include <omp.h>
#include <sched.h>

#include <cerrno>
#include <system_error>
#include <vector>

namespace fastalign {
namespace {

/// Of one OpenMP runtime.
struct Places {
  int (*count)() = omp_get_num_places;
  int (*size)(int) = omp_get_place_num_procs;
  void (*cpus)(int, int*) = omp_get_place_proc_ids;
};

void allow_all(const Places& places) {
  cpu_set_t all;
  CPU_ZERO(&all);
  for (int place = 0; place < places.count(); ++place) {
    std::vector<int> cpus(places.size(place));
    places.cpus(place, cpus.data());
    for (const int cpu : cpus) CPU_SET(cpu, &all);
  }
  if (CPU_COUNT(&all) > 0 && sched_setaffinity(0, sizeof all, &all) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot use all of OMP_PLACES");
  }
}

}  // namespace

void release_initial_binding() {
  undo_foreign_binding();
  allow_all({});
}

void undo_foreign_binding() {
#ifdef KMP_VERSION_MAJOR
  static bool done = false;
  void* const gnu = done ? nullptr : dlopen("libgomp.so.1", RTLD_LAZY | RTLD_NOLOAD);
  done = true;
  // conda-forge gives LLVM's runtime that name too.
  if (gnu == nullptr || dlsym(gnu, "kmp_set_defaults") != nullptr) return;
  const Places places{reinterpret_cast<int (*)()>(dlsym(gnu, "omp_get_num_places")),
                      reinterpret_cast<int (*)(int)>(dlsym(gnu, "omp_get_place_num_procs")),
                      reinterpret_cast<void (*)(int, int*)>(dlsym(gnu, "omp_get_place_proc_ids"))};
  if (places.count() == 0) return;
  omp_pause_resource_all(omp_pause_hard);  // so that it looks again
  allow_all(places);
  if (environment_variable("OMP_NUM_THREADS").empty()) omp_set_num_threads(omp_get_num_procs());
#endif
}

}  // namespace fastalign
