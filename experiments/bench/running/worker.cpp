#include "experiments/bench/running/worker.hpp"

#include "experiments/bench/cases/pinning.hpp"
#include "experiments/bench/running/measure.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/errors.hpp"
#include "tuning/machine/calibration.hpp"

#include <sys/prctl.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <cstdio>
#include <cstring>
#include <iostream>

template <>
struct nlohmann::adl_serializer<fastalign::Variant> {
  static void to_json(json& texts, const fastalign::Variant& variant) {
    for (const auto& axis : fastalign::kernel_axes()) texts[axis.name] = axis.text_of(variant);
  }
  static void from_json(const json& texts, fastalign::Variant& variant) {
    for (const auto& axis : fastalign::kernel_axes()) axis.set(variant, texts.at(axis.name));
  }
};

namespace fastalign {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(MemoryLevel, name, bytes_per_thread, bytes_per_second)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Calibration, bytes_per_second, triad_bytes, flops_per_second_f32,
                                   flops_per_second_f64, caches)

}  // namespace fastalign

namespace fastalign::bench {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(OwnProblem, name, path, is_matrix)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Rates, bytes, blocked_flops, library_flops, dense_flops, threads)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ProblemSource, dataset, graph, size, degree, seed, own,
                                   anchor_ratio)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Timing, repetitions, min_seconds, iterations, warm_up_seconds,
                                   checked_before)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Caps, seconds, bytes)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(PeerCall, command, folder, checkout, overrides)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Case, kernel, method, preset, schedule, parameters, problem,
                                   reorders, width, variant, idle_axes, ranks, threads, timing,
                                   caps, peer, studies, tuning_source)

namespace {

using nlohmann::json;

json perform(Task task, const Case& benchmark, const Kernels& kernels) {
  try {
    start_runtime(benchmark.threads);
    if (thread_count() != benchmark.threads) {
      return {{"skipped", "OpenMP allows only " + std::to_string(thread_count()) + " threads"}};
    }
    if (task == Task::measure) return measure(benchmark, kernels);
    if (task == Task::calibrate) return calibrate(benchmark.variant.device);
    if (task == Task::rates) return measure_rates(benchmark.variant.device);
    run_for_counters(benchmark, kernels);
    return json::object();
  } catch (const std::bad_alloc&) {
    return {{"skipped", "out of memory"}};
  } catch (const std::exception& error) {
    return {{"error", error.what()}};
  }
}

}  // namespace

std::vector<std::string> google_benchmark_variables() {
  std::vector<std::string> names;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string name(*entry, std::strcspn(*entry, "="));
    if (name.rfind("BENCHMARK_", 0) == 0) names.push_back(name);
  }
  return names;
}

Command worker_command(Task task, const Case& benchmark) {
  Command command;
  // /proc/self/exe stays this same build even if the program is rebuilt during a run.
  command.arguments = {"/proc/self/exe", "bench", "--worker"};
  command.input = json{{"task", task}, {"case", benchmark}}.dump();
  for (const auto& [name, value] : pinning()) command.environment[name] = value;
  command.environment["OMP_NUM_THREADS"] = std::to_string(benchmark.threads);
  command.environment["OMP_DYNAMIC"] = "false";
  for (const std::string& name : google_benchmark_variables())
    command.environment[name] = std::nullopt;
  return command;
}

Rates rates_in_worker(Device device) {
  Case setting;
  setting.variant.device = device;
  setting.threads = default_thread_count();
  const json reply = reply_of(run_child(worker_command(Task::rates, setting)));
  return reply.contains("bytes") ? reply.get<Rates>() : nominal_rates(device, setting.threads);
}

std::string encoded(const Case& benchmark) { return json(benchmark).dump(); }

Case decoded(const std::string& text) { return json::parse(text).get<Case>(); }

json reply_of(const Completion& completion) {
  if (!completion.failure.empty()) return {{"error", "its process " + completion.failure}};
  json reply = json::parse(completion.output, nullptr, false);
  if (!reply.is_object()) return {{"error", "its process ended without a result"}};
  return reply;
}

int run_worker(const Kernels& kernels) {
  die_with_parent();  // The parent is `fastalign bench`, or likwid-perfctr when counting events.
  prctl(PR_SET_NAME, "fastalign");
  const json request = json::parse(std::cin, nullptr, false);
  if (!request.is_object()) throw InputError("--worker is for the use of bench itself");
  // The JSON reply goes to the original standard output. Everything else is redirected to standard
  // error, so that what a library or a Kokkos tool prints cannot corrupt the reply.
  std::FILE* channel = fdopen(dup(STDOUT_FILENO), "w");
  if (channel == nullptr) return 1;
  dup2(STDERR_FILENO, STDOUT_FILENO);
  const std::string reply = perform(request.at("task"), request.at("case"), kernels)
                                .dump(-1, ' ', false, json::error_handler_t::replace);
  const bool written = std::fputs((reply + '\n').c_str(), channel) >= 0;
  return std::fclose(channel) == 0 && written ? 0 : 1;
}

}  // namespace fastalign::bench
