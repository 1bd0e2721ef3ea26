#include "experiments/bench/running/measure.hpp"
#include "support/system.hpp"

#include "experiments/bench/output/rows.hpp"
#include "experiments/peers/authors_output.hpp"
#include "experiments/peers/protocol.hpp"
#include "experiments/peers/supervisor.hpp"
#include "io/bundles/authors_folder.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "support/files/temporary_folder.hpp"
#include "support/json_text.hpp"

#include <fmt/format.h>
#include <sched.h>
#include <nlohmann/json.hpp>

#include <cstdlib>

namespace fastalign::bench {
namespace {

using nlohmann::json;

/// Restricts this thread, and so its child processes, to the CPUs that FastAlign's threads would
/// use.
void take_cpus_of_team(int threads) {
  cpu_set_t team;
  CPU_ZERO(&team);
#pragma omp parallel num_threads(threads)
#pragma omp critical
  for (const int cpu : allowed_cpus()) CPU_SET(cpu, &team);
  if (sched_setaffinity(0, sizeof team, &team) != 0) {
    throw std::runtime_error("cannot give the peer the CPUs of its threads");
  }
}

json task_of(const Case& benchmark) {
  return {{"method", benchmark.method},
          {"dataset", benchmark.problem.dataset},
          {"seed", benchmark.problem.seed},
          {"threads", benchmark.threads},
          {"device", name_of(benchmark.variant.device)},
          {"precision", name_of(benchmark.variant.precision)},
          {"checkout", benchmark.peer.checkout},
          {"settings", json::parse(benchmark.peer.overrides)}};
}

Command command_for(const Case& benchmark) {
  Command command;
  command.arguments = benchmark.peer.command;
  EnvironmentChanges& environment = command.environment;
  // The other aligner runs without these pinning variables. With them, OpenMP would bind its main
  // thread to one CPU, and its other thread pools would inherit that binding.
  for (const char* name : {"OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"}) {
    environment[name] = std::nullopt;
  }
  for (const char* name : {"OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"}) {
    environment[name] = std::to_string(benchmark.threads);
  }
  const std::string modules = environment_variable("PYTHONPATH");
  environment["PYTHONPATH"] = benchmark.peer.folder + (modules.empty() ? "" : ':' + modules);
  return command;
}

std::string last_words(std::string errors) {
  errors.erase(errors.find_last_not_of(" \r\n") + 1);
  return errors.empty() ? "" : ": " + errors.substr(errors.rfind('\n') + 1);
}

/// Returns the skip or the error that stopped the other aligner, or null if it ran to its end.
json why_unmeasured(const Case& benchmark, const Supervised& run, const json& reply) {
  const Caps& caps = benchmark.caps;
  if (run.out_of_memory) return out_of_memory(caps.bytes);
  if (run.out_of_time) return out_of_time(caps.seconds);
  if (reply.contains("out_of_memory")) {
    json outcome = out_of_memory(caps.bytes);
    outcome["skipped"] = "it ran out of memory: " + reply["out_of_memory"].get<std::string>();
    return outcome;
  }
  if (!run.failure.empty()) {
    return {{"error", fmt::format("{} {}{}", benchmark.peer.command[0], run.failure,
                                  last_words(run.errors))}};
  }
  for (const char* key : {"error", "skipped"}) {
    if (reply.contains(key)) return {{key, reply[key]}};
  }
  return nullptr;
}

/// Runs the program of the paper's authors. It reads a folder and writes no plan, so the result row
/// has the scores that it prints.
json run_authors(const Case& benchmark, const Problem& problem) {
  const TemporaryFolder folder;
  write_authors_folder(problem, folder.path());
  Command command = command_for(benchmark);
  command.arguments.insert(command.arguments.end(), {folder.path(), "1"});
  command.folder = folder.path();
  const Supervised run = supervise(command, benchmark.caps);
  if (json outcome = why_unmeasured(benchmark, run, json::object()); !outcome.is_null())
    return outcome;
  const AuthorsOutput printed = parse_authors_output(run.output);
  const std::optional<double> seconds =
      printed.cpu_build_seconds ? printed.cpu_build_seconds : printed.gpu_build_seconds;
  if (!seconds) return {{"error", "it printed no time" + last_words(run.output)}};
  if (printed.cpu_build_seconds.has_value() != (benchmark.variant.device == Device::cpu)) {
    return {{"skipped", fmt::format("--peer-authors is their {} build",
                                    printed.cpu_build_seconds ? "CPU" : "GPU")}};
  }
  // The authors' program prints whole milliseconds, so a time of zero is raised to one.
  json row{{"iterations", 1},
           {"real_time", std::max(*seconds, 1e-3)},
           {"cpu_time", run.cpu_seconds},
           {"peak_rss_bytes", run.peak_bytes},
           {"checks", json::array()}};
  if (test_pairs(problem).empty()) return row;
  if (!printed.hits_at_1 || !printed.hits_at_10 || !printed.mrr) {
    return {{"error", "it did not print hit@1, hit@10 and mrr" + last_words(run.output)}};
  }
  row.update({{"hits_at_1", *printed.hits_at_1},
              {"hits_at_10", *printed.hits_at_10},
              {"mrr", *printed.mrr},
              {"hits_at_10_both_ways", *printed.hits_at_10},
              {"mrr_both_ways", *printed.mrr}});
  return row;
}

/// Runs the other aligner once, and returns its result row or the reason why there is none.
json run_once(const Case& benchmark, const Problem& problem, json& about) {
  const MemoryFile matrix;
  std::list<MemoryFile> arrays;
  Command command = command_for(benchmark);
  command.input = request_for(task_of(benchmark), problem, matrix, arrays);
  const Supervised run = supervise(command, benchmark.caps);
  const json reply = parse_reply(run.output);
  about = reply.value("about", json::object());
  if (json outcome = why_unmeasured(benchmark, run, reply); !outcome.is_null()) return outcome;
  for (const char* key : {"seconds", "type"}) {
    if (reply.contains(key)) continue;
    return {{"error", fmt::format("its reply is malformed: '{}' is missing", key)}};
  }
  try {
    const Plan plan = read_matrix(matrix, reply["type"], problem);
    const std::vector<NodePair> pairs = test_pairs(problem);
    // With no test pairs to score, marginal_error() is called only to throw if an entry is not
    // finite.
    if (pairs.empty()) marginal_error(plan);
    json row = pairs.empty() ? json::object() : scores_of(evaluate(plan, pairs));
    row.update(matching_scores_of(problem, plan, false));
    row.update({{"iterations", 1},
                {"real_time", reply["seconds"]},
                {"cpu_time", reply.value("cpu_seconds", run.cpu_seconds)},
                {"peak_rss_bytes", run.peak_bytes},
                {"checks", json::array({"the matrix has n1 x n2 finite entries"})}});
    return row;
  } catch (const std::runtime_error& error) {
    return {{"error", without_json_tag(error.what())}};
  }
}

}  // namespace

json measure_peer(const Case& benchmark, const Problem& problem) {
  take_cpus_of_team(benchmark.threads);
  json result;
  json about = json::object();
  const bool is_authors = benchmark.method == kAuthorsMethod;
  if (is_authors) {
    about["scores"] = "its own, as the means of both directions";
    // A trial on a small pair of graphs pages the authors' program in, and shows at once if it was
    // built for another device.
    const json trial = run_authors(benchmark, load_problem({"", "er", 64, 4, 0}));
    if (!trial.contains("real_time")) result = trial;
  }
  for (int repetition = 0;
       repetition < benchmark.timing.repetitions && (result.is_null() || result.contains("rows"));
       ++repetition) {
    const json row =
        is_authors ? run_authors(benchmark, problem) : run_once(benchmark, problem, about);
    if (row.contains("real_time")) {
      result["rows"].push_back(row);
    } else {
      result = row;
    }
  }
  result["peer"] = {{"command", benchmark.peer.command},
                    {"overrides", json::parse(benchmark.peer.overrides)},
                    {"about", about}};
  return result;
}

}  // namespace fastalign::bench
