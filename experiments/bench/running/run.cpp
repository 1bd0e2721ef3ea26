#include "experiments/bench/running/run.hpp"

#include "experiments/bench/cases/caps.hpp"
#include "experiments/bench/cases/job_network.hpp"
#include "experiments/bench/output/result_file.hpp"
#include "experiments/bench/output/rows.hpp"
#include "experiments/bench/output/text.hpp"
#include "experiments/bench/running/likwid.hpp"
#include "experiments/bench/running/other_load.hpp"
#include "experiments/bench/running/progress.hpp"
#include "experiments/bench/running/rounds.hpp"
#include "experiments/bench/running/run_context.hpp"
#include "experiments/bench/running/worker.hpp"
#include "kernels/devices/library/blas_threading.hpp"
#include "kernels/runtime/binding.hpp"
#include "kernels/runtime/ranks.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/json_text.hpp"
#include "support/random.hpp"
#include "support/system.hpp"
#include "support/text/strings.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <iostream>
#include <set>

namespace fastalign::bench {
namespace {

using nlohmann::json;

/// A case on several ranks runs in this very process, without what a worker would give it.
void refuse_what_needs_a_worker(const BenchOptions& options) {
  if (options.timeout_seconds > 0) {
    throw InputError("--timeout cannot stop a case that runs on several ranks");
  }
  if (const std::vector<std::string> names = google_benchmark_variables(); !names.empty()) {
    throw InputError(fmt::format("unset {}: it would change the cases on several ranks", names[0]));
  }
}

class Run {
 public:
  Run(const BenchOptions& options, const Kernels& kernels, const std::vector<Case>& all)
      : options_(options),
        kernels_(kernels),
        cases_(cases_of_shard(all, options.shard.value_or(Shard{}))),
        context_(context_of(options, cases_, all)),
        file_(options.out),
        progress_(options.quiet) {
    set_caps(cases_, {options.timeout_seconds, options.memory_cap_bytes});
    const auto is_spread = [](const Case& benchmark) { return benchmark.ranks > 1; };
    if (std::any_of(cases_.begin(), cases_.end(), is_spread)) refuse_what_needs_a_worker(options);
  }

  int to_the_end() {
    if (options_.existing == Existing::resume) resume();
    warn_of_conditions();
    if (options_.existing == Existing::back_up) {
      if (const std::string copy = file_.back_up(); !copy.empty()) {
        progress_.warn(fmt::format("{} existed, and is kept as {}", options_.out, copy));
      }
    }
    const std::vector<Sitting> pending = plan_sittings();
    for (const Sitting& sitting : pending) {
      progress_.expect(sitting.benchmark, will_run_.count(sitting.benchmark.index) > 0);
    }
    for (const Sitting& sitting : pending) {
      if (!file_.is_stream() && steady_seconds() >= next_save_) save();
      run_sitting(sitting);
    }
    finished_ = true;
    return conclude();
  }

 private:
  /// Round by round.
  std::vector<Sitting> plan_sittings() {
    std::vector<Sitting> pending;
    size_t done = 0;
    for (const Case& benchmark : cases_) {
      if (is_done(benchmark)) {
        ++done;
        continue;
      }
      const bool will_run = why_skipped(benchmark, kernels_).empty();
      if (will_run) will_run_.insert(benchmark.index);
      const std::vector<Sitting> own =
          sittings_of(benchmark, will_run ? options_.processes : 1, usable_rows(benchmark));
      pending.insert(pending.end(), own.begin(), own.end());
    }
    if (done > 0) {
      progress_.note(
          fmt::format("resuming {}: {} of {} cases are done", options_.out, done, cases_.size()));
    }
    if (options_.shuffle) Random(options_.selection.seed).shuffle(pending);
    std::stable_sort(pending.begin(), pending.end(),
                     [](const Sitting& a, const Sitting& b) { return a.round < b.round; });
    return pending;
  }

  /// After every case that takes long beside writing the file, which grows to many megabytes.
  void save() {
    constexpr double kWorkPerSave = 10;
    constexpr double kNegligibleSeconds = 0.01;
    const double start = steady_seconds();
    file_.save(results());
    const double seconds = steady_seconds() - start;
    next_save_ = seconds < kNegligibleSeconds ? 0 : steady_seconds() + kWorkPerSave * seconds;
  }

  void resume() {
    const json earlier = file_.read_to_resume(context_);
    if (earlier.is_null()) return;
    context_["calibration"] = earlier["context"]["calibration"];
    for (const Case& benchmark : cases_) {
      const json name = name_of(benchmark);
      for (const json& row : earlier["benchmarks"]) {
        if (row["name"] != name) continue;
        rows_[benchmark.index].push_back(row);
        label_row(rows_[benchmark.index].back(), benchmark);
      }
    }
  }

  /// What failed or was skipped is tried again, but for a cap that would only be met again.
  bool is_done(const Case& benchmark) const {
    const auto found = rows_.find(benchmark.index);
    if (found == rows_.end()) return false;
    const json& rows = found->second;
    if (!benchmark.peer.command.empty() && rows[0].value("/peer/overrides"_json_pointer, json()) !=
                                               json::parse(benchmark.peer.overrides)) {
      return false;
    }
    if (!is_measured(rows[0])) return would_recur(rows[0], benchmark.caps);
    return usable_rows(benchmark) >= benchmark.timing.repetitions;
  }

  /// The measured repetitions that more can be added to.
  int usable_rows(const Case& benchmark) const {
    const auto found = rows_.find(benchmark.index);
    if (found == rows_.end() || !is_measured(found->second[0])) return 0;
    const json& first = found->second[0];
    const bool lacks_trace = benchmark.is_in("accuracy") && first.contains("mrr") &&
                             !first.contains("/convergence/0/mrr"_json_pointer);
    return lacks_trace ? 0 : static_cast<int>(found->second.size());
  }

  void warn_of_conditions() {
    const json& threads = context_["threads"];
    if (const size_t cpus = allowed_cpus().size(); !threads.empty() && threads.back() > cpus) {
      progress_.warn(fmt::format("{} threads will share {} CPUs", threads.back().dump(), cpus));
    }
    const std::string blas =
        why_blas_is_slow(blas_threading(), threads.empty() ? 1 : threads.back().get<int>());
    if (!blas.empty()) progress_.warn(blas);
    if (context_["library_build_type"] == "debug") progress_.warn("this is a debug build");
    if (context_.value("cpu_scaling_enabled", false)) {
      progress_.note("CPU frequency scaling is on, which adds noise");
    }
    if (options_.counters.empty()) return;
    const std::string group = choose_group(options_.counters, performance_groups());
    if (group != options_.counters && options_.counters != kAnyGroup) {
      progress_.warn(
          fmt::format("this processor has no group {}: counting {}", options_.counters, group));
    }
    context_["counters"]["group"] = group;
    if (const std::string reason = why_no_counters(group); !reason.empty()) {
      context_["counters"]["unavailable"] = reason;
      progress_.warn("going on without hardware counters: " + reason);
    }
  }

  /// Measured when a device and thread count are first needed. Zero if it is not wanted or cannot
  /// be had.
  double bandwidth_for(const Case& benchmark) {
    const std::string device(name_of(benchmark.variant.device));
    for (const json& known : context_["calibration"]) {
      if (known["threads"] == benchmark.threads && known.value("device", "cpu") == device) {
        return known["bytes_per_second"];
      }
    }
    if (!options_.calibrate || !calibrated_.emplace(device, benchmark.threads).second) return 0;
    progress_.note(fmt::format("measuring bandwidth and FLOP rate, device:{} threads:{}", device,
                               benchmark.threads));
    json reply = reply_of(run_child(worker_command(Task::calibrate, benchmark)));
    if (!reply.contains("bytes_per_second")) {
      progress_.warn("going on without passes, since the calibration failed: " +
                     reply.value("error", reply.value("skipped", "")));
      return 0;
    }
    reply.update({{"device", device}, {"threads", benchmark.threads}});
    context_["calibration"].push_back(reply);
    return reply["bytes_per_second"];
  }

  json measure_in_worker(const Case& benchmark) const {
    if (benchmark.ranks > 1) return measure_on_ranks(benchmark, kernels_);
    Command command = worker_command(Task::measure, benchmark);
    // A peer's worker keeps the time itself, since it has processes to end.
    if (!benchmark.is_peer()) command.timeout_seconds = benchmark.caps.seconds;
    const Completion completion = run_child(command);
    return completion.timed_out ? out_of_time(benchmark.caps.seconds) : reply_of(completion);
  }

  void add_counters(Case benchmark, json& row) {
    if (options_.counters.empty() || context_["counters"].contains("unavailable")) return;
    benchmark.timing.iterations = row["iterations"];
    try {
      row["likwid"] =
          count_events(benchmark, context_["counters"]["group"], options_.timeout_seconds);
    } catch (const std::runtime_error& error) {
      progress_.warn(std::string("some cases have no hardware counters: ") + error.what());
    }
  }

  void run_sitting(const Sitting& sitting) {
    const Case& benchmark = sitting.benchmark;
    const bool expected = will_run_.count(benchmark.index) > 0;
    if (stopped_.count(benchmark.index) > 0) {
      progress_.forget(benchmark);
      return;
    }
    std::string reason = why_skipped(benchmark, kernels_);
    for (const auto& [index, rows] : rows_) {
      if (reason.empty()) reason = why_hopeless(benchmark, rows[0]);
    }
    // Roofs and counters are those of one process of ours.
    const bool is_plain = !benchmark.is_peer() && benchmark.ranks == 1;
    const double bandwidth = reason.empty() && is_plain ? bandwidth_for(benchmark) : 0;
    progress_.start(benchmark);
    const json reply = reason.empty() ? measure_in_worker(benchmark) : json{{"skipped", reason}};
    json rows = rows_of(benchmark, reply, bandwidth, options_.time_unit);
    if (!is_measured(rows[0])) stopped_.insert(benchmark.index);
    if (is_measured(rows[0]) && is_plain && !sitting.adds_rows) add_counters(benchmark, rows[0]);
    progress_.finish(benchmark, expected, outcome_of(rows));
    if (reply.contains("note")) progress_.note("    " + reply["note"].get<std::string>());
    if (options_.quiet && reply.contains("error")) {
      progress_.warn(fmt::format("{} {}", name_of(benchmark), outcome_of(rows)));
    }
    json& kept = rows_[benchmark.index];
    // A second try for more repetitions that cannot run must not cost those that there are.
    const bool has_result =
        !kept.is_null() &&
        (is_measured(kept[0]) || (kept[0].contains("exceeded") && !rows[0].contains("exceeded")));
    const bool other_settings =
        has_result && rows[0].contains("peer") &&
        kept[0].value("/peer/overrides"_json_pointer, json()) != rows[0]["peer"]["overrides"];
    if (is_measured(rows[0]) && is_plain) {
      if (!sitting.adds_rows) kept = json::array();
      join_rows(kept, rows);
    } else if (!has_result || other_settings || !rows[0].contains("skipped")) {
      kept = rows;
    } else if (sitting.adds_rows) {
      progress_.warn(fmt::format("{} keeps {}, since another process was {}", name_of(benchmark),
                                 counted(kept.size(), "repetition"), outcome_of(rows)));
    }
  }

  json results() const {
    json all = json::array();
    for (const auto& [index, rows] : rows_) all.insert(all.end(), rows.begin(), rows.end());
    json document{{"context", context_}, {"fits", fit_scaling(all)}, {"benchmarks", all}};
    document["context"]["complete"] = finished_;
    // The other ranks would count as other work.
    if (const auto load = other_load_.so_far(); load && rank_count(job_network) == 1) {
      document["context"]["other_load"] = *load;
    }
    document["warnings"] = progress_.warnings();
    return document;
  }

  int conclude() {
    const json document = results();
    file_.save(document);
    const bool output_taken = is_standard_output(options_.out);
    if (options_.print_json) {
      if (!output_taken) write_file("-", json_text(document));
    } else if (!options_.quiet) {
      (output_taken ? std::cerr : std::cout) << summary_of(document) << std::flush;
    }
    if (!file_.is_stream()) progress_.note("results are in " + options_.out);
    const auto failed = [](const auto& entry) {
      return entry.second[0].contains("error_occurred");
    };
    return std::any_of(rows_.begin(), rows_.end(), failed) ? 1 : 0;
  }

  const BenchOptions& options_;
  const Kernels& kernels_;
  std::vector<Case> cases_;
  json context_;
  ResultFile file_;
  RunProgress progress_;
  std::map<int, json> rows_;  ///< by Case::index
  std::set<int> will_run_;    ///< as far as is known beforehand
  std::set<int> stopped_;     ///< by a failure or a skip
  OtherLoad other_load_;
  double next_save_ = 0;
  bool finished_ = false;
  std::set<std::pair<std::string, int>>
      calibrated_;  ///< the devices and thread counts that have been tried
};

}  // namespace

int run_benchmarks(const BenchOptions& options, const Kernels& kernels) {
  release_initial_binding();
  return Run(options, kernels, select_cases(options.selection, kernels)).to_the_end();
}

}  // namespace fastalign::bench
