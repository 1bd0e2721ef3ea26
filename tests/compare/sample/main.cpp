// This Google Benchmark program serves the tests of `gate` and `history run`. It reports fixed
// times, so that no test depends on the clock.

#include <benchmark/benchmark.h>

#include <chrono>
#include <cstdlib>
#include <iostream>
#include <string>
#include <thread>

namespace {

void report(benchmark::State& state, double seconds) {
  while (state.KeepRunning()) state.SetIterationTime(seconds);
}

/// Reports the time in the variable SORT_TIME, in hundredths of a second. The values "hang" and
/// "crash" make it hang or crash.
void sort(benchmark::State& state) {
  const char* variable = std::getenv("SORT_TIME");
  const std::string time = variable == nullptr ? "1" : variable;
  std::cout << "{ a message among the results\n";
  if (time == "hang") std::this_thread::sleep_for(std::chrono::hours(1));
  if (time == "crash") std::abort();
  report(state, std::stod(time) / 100);
}

}  // namespace

int main(int argc, char** argv) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): Google Benchmark owns the object.
  benchmark::RegisterBenchmark("sort<std::pair<int, int>[2]>{}", sort)->UseManualTime();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): Google Benchmark owns the object.
  benchmark::RegisterBenchmark("copy a file", report, 0.01)->UseManualTime();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): Google Benchmark owns the object.
  benchmark::RegisterBenchmark("copy a file", report, 0.02)
      ->UseManualTime()
      ->ReportAggregatesOnly();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
