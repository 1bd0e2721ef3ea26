// A Google Benchmark program for the tests of `gate` and `history run`. It reports set times, so
// that no test depends on the clock.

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

/// SORT_TIME is its time in hundredths of a second, or "hang" or "crash".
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
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): its registry owns it
  benchmark::RegisterBenchmark("sort<std::pair<int, int>[2]>{}", sort)->UseManualTime();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): its registry owns it
  benchmark::RegisterBenchmark("copy a file", report, 0.01)->UseManualTime();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): its registry owns it
  benchmark::RegisterBenchmark("copy a file", report, 0.02)
      ->UseManualTime()
      ->ReportAggregatesOnly();
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
  return 0;
}
