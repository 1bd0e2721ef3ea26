#include "experiments/bench/running/run.hpp"

#include "experiments/bench/cases/caps.hpp"
#include "experiments/bench/cases/job_network.hpp"
#include "experiments/bench/output/result_file.hpp"
#include "experiments/bench/output/rows.hpp"
#include "experiments/bench/output/text.hpp"
#include "experiments/bench/running/budget.hpp"
#include "experiments/bench/running/likwid.hpp"
#include "experiments/bench/running/progress.hpp"
#include "experiments/bench/running/rounds.hpp"
#include "experiments/bench/running/run_context.hpp"
#include "experiments/bench/running/worker.hpp"
#include "kernels/devices/library/blas_threading.hpp"
#include "kernels/runtime/binding.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/runtime/runtime.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/files/base_names.hpp"
#include "support/json_text.hpp"
#include "support/other_load.hpp"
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

/// A benchmark case on several ranks runs in this process, so settings that need a separate worker
/// process are rejected.
void refuse_what_needs_a_worker(const BenchOptions& options) {
  if (options.timeout_seconds > 0) {
    throw InputError("--timeout cannot stop a case that runs on several ranks");
  }
  if (const std::vector<std::string> names = google_benchmark_variables(); !names.empty()) {
    throw InputError(fmt::format("unset {}: it would change the cases on several ranks", names[0]));
  }
}

std::string why_not_poolable(const json& row, const Case& benchmark) {
  const std::string min_time = min_time_of(benchmark.timing);
  if (row.value("min_time", min_time) != min_time) {
    return fmt::format("it timed {} with --benchmark_min_time {}, but here that is {}",
                       name_of(benchmark), row.value("min_time", ""), min_time);
  }
  const std::string& digest = benchmark.problem.own.digest;
  if (row.value("/problem/digest"_json_pointer, digest) == digest) return {};
  return fmt::format("it timed another {}", benchmark.problem.own.name);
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
        progress_.warn(
            fmt::format("{} existed, and is kept as {}", base_name(options_.out), base_name(copy)));
      }
    }
    std::vector<const Case*> pending;
    for (const Case& benchmark : cases_) {
      if (!is_done(benchmark)) pending.push_back(&benchmark);
    }
    if (pending.size() < cases_.size()) {
      progress_.note(fmt::format("resuming {}: {} of {} cases are done", options_.out,
                                 cases_.size() - pending.size(), cases_.size()));
    }
    if (options_.budget_seconds > 0) {
      run_within_budget(pending);
    } else {
      run_in_rounds(pending);
    }
    finished_ = true;
    return conclude();
  }

 private:
  /// Runs the cases in rounds, each of which runs one process of every case.
  void run_in_rounds(const std::vector<const Case*>& cases) {
    std::vector<Batch> pending;
    for (const Case* benchmark : cases) {
      const bool will_run = why_skipped(*benchmark, kernels_).empty();
      if (will_run) will_run_.insert(benchmark->index);
      const std::vector<Batch> own =
          batches_of(*benchmark, will_run ? options_.processes : 1, usable_rows(*benchmark));
      pending.insert(pending.end(), own.begin(), own.end());
    }
    if (options_.shuffle) Random(options_.selection.seed).shuffle(pending);
    std::stable_sort(pending.begin(), pending.end(),
                     [](const Batch& a, const Batch& b) { return a.round < b.round; });
    for (const Batch& batch : pending) {
      progress_.expect(batch.benchmark, will_run_.count(batch.benchmark.index) > 0);
    }
    for (const Batch& batch : pending) {
      if (!file_.is_stream() && steady_seconds() >= next_save_) save();
      run_batch(batch);
    }
  }

  void run_within_budget(const std::vector<const Case*>& cases) {
    Predictor predictor = predictor_for(options_, kernels_);
    TimeBudget budget;
    std::vector<const Case*> unable;
    for (const Case* benchmark : cases) {
      if (!why_skipped(*benchmark, kernels_).empty()) {
        unable.push_back(benchmark);
        continue;
      }
      Case rest = *benchmark;
      rest.timing.repetitions = std::max(rest.timing.repetitions - usable_rows(rest), 1);
      budget.add(*benchmark, predicted_[rest.index] = predictor.predict(rest).whole);
    }
    run_in_rounds(unable);
    for (std::vector<const Case*> batch; !(batch = budget.next_batch(budget_left())).empty();) {
      run_in_rounds(batch);
      for (const Case* one : batch) {
        if (is_done(*one) && spent_[one->index] > 0) budget.record(*one, spent_[one->index]);
      }
    }
    double missing = 0;
    for (const Case* one : budget.waiting()) {
      missing += predicted_[one->index] = budget.seconds_for(*one);
      json& kept = rows_[one->index];
      if (kept.is_null() || !is_measured(kept[0]))
        kept = rows_of(*one, over_budget(), 0, options_.time_unit);
      if (!is_measured(kept[0])) kept[0]["predicted_seconds"] = predicted_[one->index];
    }
    if (missing == 0) return;
    progress_.note(
        fmt::format("--budget left out {}, which would take about {}. --resume goes on with them",
                    counted(budget.waiting().size(), "case"), format_duration(missing)));
  }

  double budget_left() const { return options_.budget_seconds - (steady_seconds() - start_); }

  static json over_budget() {
    return {{"skipped", "it did not fit in --budget"}, {"over_budget", true}};
  }

  /// Saves the results. The file grows to many megabytes, so the next save waits until much more
  /// time has passed than this one took.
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
    std::map<std::string, const Case*> by_name;
    for (const Case& benchmark : cases_) by_name[name_of(benchmark)] = &benchmark;
    for (const json& row : earlier["benchmarks"]) {
      const auto found = by_name.find(row["name"]);
      if (found == by_name.end()) continue;
      const Case& benchmark = *found->second;
      if (const std::string why = why_not_poolable(row, benchmark); !why.empty()) {
        throw InputError(fmt::format("cannot resume {}: {}", options_.out, why));
      }
      rows_[benchmark.index].push_back(row);
      label_row(rows_[benchmark.index].back(), benchmark);
      if (row.contains("exceeded")) capped_.insert(found->second);
    }
  }

  /// True if a resumed run need not run the case again. A case that failed or was skipped is run
  /// again, unless it would only exceed the same time or memory limit.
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

  /// Counts the measured repetitions that can be kept when more are added.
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

  /// Returns the memory bandwidth, which is measured when a device and thread count are first
  /// needed. Returns zero if calibration is off or fails.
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
      progress_.warn("results will lack the passes column, since measuring the bandwidth failed: " +
                     reply.value("error", reply.value("skipped", "")));
      return 0;
    }
    reply.update({{"device", device}, {"threads", benchmark.threads}});
    context_["calibration"].push_back(reply);
    return reply["bytes_per_second"];
  }

  /// Gives a later batch of repetitions the tuning of the first, even if the tuning file has
  /// changed.
  Case with_earlier_tuning(const Batch& batch) const {
    Case benchmark = batch.benchmark;
    if (!batch.adds_rows) return benchmark;
    const json& first = rows_.at(benchmark.index).at(0);
    benchmark.tuning_source = first.value("block_width_source", "");
    for (const TuningParameter& parameter : tuning_parameters()) {
      const std::string name(parameter.name);
      if (first.contains(name)) kernel_axis(name).set(benchmark.variant, first[name].dump());
    }
    return benchmark;
  }

  json measure_in_worker(Case benchmark) const {
    // Predicted times may be wrong, so a benchmark case may overrun the run's time budget by this
    // share of it before it is stopped.
    constexpr double kGrace = 0.1;
    const double left = budget_left() + kGrace * options_.budget_seconds;
    const bool budget_binds = options_.budget_seconds > 0 &&
                              (benchmark.caps.seconds == 0 || left < benchmark.caps.seconds);
    if (budget_binds && left <= 0) return over_budget();
    if (budget_binds) benchmark.caps.seconds = left;
    if (benchmark.ranks > 1) return measure_on_ranks(benchmark, kernels_);
    Command command = worker_command(Task::measure, benchmark);
    // For another aligner, the worker process enforces the time limit itself, since it must kill
    // that aligner's processes.
    if (!benchmark.is_peer()) command.timeout_seconds = benchmark.caps.seconds;
    const Completion completion = run_child(command);
    if (!completion.timed_out) return reply_of(completion);
    return budget_binds ? over_budget() : out_of_time(benchmark.caps.seconds);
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

  void run_batch(const Batch& batch) {
    const Case& benchmark = batch.benchmark;
    const bool expected = will_run_.count(benchmark.index) > 0;
    if (stopped_.count(benchmark.index) > 0) {
      progress_.forget(benchmark);
      return;
    }
    std::string reason = why_skipped(benchmark, kernels_);
    for (const Case* other : capped_) {
      if (reason.empty()) reason = why_hopeless(benchmark, *other, rows_[other->index][0]);
    }
    // The memory bandwidth and hardware counters are measured only for FastAlign on one MPI rank.
    const bool is_plain = !benchmark.is_peer() && benchmark.ranks == 1;
    const double bandwidth = reason.empty() && is_plain ? bandwidth_for(benchmark) : 0;
    progress_.start(benchmark);
    const double start = steady_seconds();
    const json reply =
        reason.empty() ? measure_in_worker(with_earlier_tuning(batch)) : json{{"skipped", reason}};
    json rows = rows_of(benchmark, reply, bandwidth, options_.time_unit);
    if (reason.empty()) spent_[benchmark.index] += steady_seconds() - start;
    if (rows[0].contains("exceeded")) {
      const auto is_it = [&](const Case& one) { return one.index == benchmark.index; };
      capped_.insert(&*std::find_if(cases_.begin(), cases_.end(), is_it));
    }
    if (!is_measured(rows[0])) stopped_.insert(benchmark.index);
    if (is_measured(rows[0]) && is_plain && !batch.adds_rows) add_counters(benchmark, rows[0]);
    progress_.finish(benchmark, expected, outcome_of(rows));
    if (reply.contains("note")) progress_.note("    " + reply["note"].get<std::string>());
    if (options_.quiet && reply.contains("error")) {
      progress_.warn(fmt::format("{} {}", name_of(benchmark), outcome_of(rows)));
    }
    json& kept = rows_[benchmark.index];
    // If this benchmark has results from an earlier process, they are kept even if its further
    // repetitions had to be skipped.
    const bool has_result =
        !kept.is_null() &&
        (is_measured(kept[0]) || (kept[0].contains("exceeded") && !rows[0].contains("exceeded")));
    const bool other_settings =
        has_result && rows[0].contains("peer") &&
        kept[0].value("/peer/overrides"_json_pointer, json()) != rows[0]["peer"]["overrides"];
    if (is_measured(rows[0]) && is_plain) {
      if (!batch.adds_rows) kept = json::array();
      join_rows(kept, rows);
    } else if (!has_result || other_settings || !rows[0].contains("skipped")) {
      kept = rows;
    } else if (batch.adds_rows) {
      progress_.warn(fmt::format("{} keeps {}, since another process was {}", name_of(benchmark),
                                 counted(kept.size(), "repetition"), outcome_of(rows)));
    }
    if (predicted_.count(benchmark.index) == 0) return;
    kept[0]["predicted_seconds"] = predicted_[benchmark.index];
    kept[0]["elapsed_seconds"] = spent_[benchmark.index];
  }

  json results() const {
    json all = json::array();
    for (const auto& [index, rows] : rows_) all.insert(all.end(), rows.begin(), rows.end());
    json document{{"context", context_}, {"fits", fit_scaling(all)}, {"benchmarks", all}};
    document["context"]["complete"] = finished_;
    // The CPU load from other programs is not recorded under MPI, since our other ranks would count
    // towards it.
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
  std::map<int, json> rows_;         ///< the result rows, by Case::index
  std::set<int> will_run_;           ///< the benchmarks that are not known beforehand to be skipped
  std::set<int> stopped_;            ///< the benchmark cases that a failure or a skip has stopped
  std::set<const Case*> capped_;     ///< the benchmark cases that ran out of time or memory
  std::map<int, double> predicted_;  ///< each benchmark's predicted seconds, under a time budget
  std::map<int, double> spent_;
  double start_ = steady_seconds();
  OtherLoad other_load_;
  double next_save_ = 0;
  bool finished_ = false;
  /// Holds each device and thread count for which measuring the memory bandwidth has been tried.
  std::set<std::pair<std::string, int>> calibrated_;
};

}  // namespace

Predictor predictor_for(const BenchOptions& options, const Kernels& kernels) {
  const auto nominal = [](Device device) { return nominal_rates(device, default_thread_count()); };
  return {kernels, options.processes, options.calibrate ? rates_in_worker : +nominal};
}

int run_benchmarks(const BenchOptions& options, const Kernels& kernels) {
  release_initial_binding();
  return Run(options, kernels, select_cases(options.selection, kernels)).to_the_end();
}

}  // namespace fastalign::bench
