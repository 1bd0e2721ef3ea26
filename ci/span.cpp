// Preloaded into a program that uses GCC's OpenMP, this writes its work and span to
// $FASTALIGN_SPAN. Work is the CPU time of all threads. Span counts each parallel region by its
// slowest thread.

#include <dlfcn.h>
#include <omp.h>

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <fstream>
#include <numeric>
#include <vector>

namespace {

using Body = void (*)(void*);

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

struct Team {
  Body body;
  void* shared;
  /// Holds the CPU time that each thread spent in the region.
  std::vector<double> seconds;
};

void run_member(void* argument) {
  Team& team = *static_cast<Team*>(argument);
  const double start = thread_seconds();
  team.body(team.shared);
  team.seconds[omp_get_thread_num()] = thread_seconds() - start;
}

// `work` and `span` exclude the main thread's CPU time, which write_totals() adds to both at exit.
double work = 0;
double span = 0;

[[gnu::destructor]] void write_totals() {
  const char* path = std::getenv("FASTALIGN_SPAN");
  if (path == nullptr) return;
  const double first_thread = thread_seconds();
  std::ofstream(path) << R"({"work": )" << work + first_thread << R"(, "span": )"
                      << span + first_thread << "}\n";
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): the runtime's own name
extern "C" [[gnu::visibility("default")]] void GOMP_parallel(Body body, void* shared,
                                                             unsigned threads, unsigned flags) {
  static const auto parallel =
      reinterpret_cast<decltype(&GOMP_parallel)>(dlsym(RTLD_NEXT, "GOMP_parallel"));
  if (omp_get_level() > 0) return parallel(body, shared, threads, flags);
  Team team{body, shared, std::vector<double>(std::max<size_t>(threads, omp_get_max_threads()))};
  const double start = thread_seconds();
  parallel(run_member, &team, threads, flags);
  const double own = thread_seconds() - start;
  work += std::accumulate(team.seconds.begin(), team.seconds.end(), 0.0) - own;
  span += *std::max_element(team.seconds.begin(), team.seconds.end()) - own;
}
