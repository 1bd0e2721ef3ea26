#include "experiments/bench/running/timer.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>

namespace fastalign::bench {
namespace {

/// Takes the place of Google Benchmark's reporters, whose JSON can hold a bare NaN.
class Collector : public benchmark::BenchmarkReporter {
 public:
  explicit Collector(std::vector<Repetition>& repetitions) : repetitions_(repetitions) {}

  bool ReportContext(const Context& /*context*/) override { return true; }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      const auto iterations = static_cast<double>(run.iterations);
      repetitions_.push_back({run.iterations, run.real_accumulated_time / iterations,
                              run.cpu_accumulated_time / iterations});
    }
  }

 private:
  std::vector<Repetition>& repetitions_;
};

std::vector<Repetition> run_registered() {
  std::vector<Repetition> repetitions;
  Collector collector(repetitions);
  benchmark::RunSpecifiedBenchmarks(&collector, "all");
  benchmark::ClearRegisteredBenchmarks();
  return repetitions;
}

}  // namespace

std::vector<Repetition> time_kernel(const Timing& timing, KernelCase& kernel) {
  constexpr double kShortestTime = 1e-9;  // Google Benchmark reads zero as "use the default"
  kernel.run();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): its registry owns it
  auto* registered = benchmark::RegisterBenchmark("kernel", [&](benchmark::State& state) {
    for ([[maybe_unused]] auto iteration : state) kernel.run();
  });
  registered->Repetitions(timing.repetitions)->UseRealTime()->MeasureProcessCPUTime();
  if (timing.iterations > 0) {
    registered->Iterations(timing.iterations);
  } else {
    registered->MinTime(std::max(timing.min_seconds, kShortestTime));
    registered->MinWarmUpTime(timing.warm_up_seconds);
  }
  return run_registered();
}

std::vector<Repetition> time_whole_runs(int repetitions,
                                        const std::function<double(const Untimed&)>& run) {
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): its registry owns it
  auto* registered = benchmark::RegisterBenchmark("align", [&](benchmark::State& state) {
    const Untimed untimed = [&](const std::function<void()>& work) {
      state.PauseTiming();
      work();
      state.ResumeTiming();
    };
    for ([[maybe_unused]] auto iteration : state) state.SetIterationTime(run(untimed));
  });
  registered->Repetitions(repetitions)->Iterations(1)->UseManualTime()->MeasureProcessCPUTime();
  return run_registered();
}

}  // namespace fastalign::bench
