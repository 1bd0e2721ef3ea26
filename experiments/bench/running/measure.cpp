#include "experiments/bench/running/measure.hpp"

#include "api/align_run.hpp"
#include "experiments/bench/output/rows.hpp"
#include "experiments/bench/running/checks.hpp"
#include "experiments/bench/running/timer.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/runtime/region.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "pipeline/model/storage.hpp"
#include "support/errors.hpp"
#include "support/system.hpp"

#include <nlohmann/json.hpp>

#include <optional>

namespace fastalign::bench {
namespace {

using nlohmann::json;

constexpr const char* kCheckedBefore = "the case's first process compared it with the reference";

/// Holds a benchmark case's loaded problem and its chosen tuning.
struct Prepared {
  Problem problem;
  Workload workload;  ///< the operands, if the benchmark case is a kernel
  Configuration configuration;
  std::optional<TuningChoice> choice;
  ProblemSize solved{};  ///< an alignment's size after indistinguishable nodes are merged
  Configuration
      stored{};  ///< an alignment's settings, with the storage precision of its matrices decided
};

/// Returns the problem size under which the autotuner's results are looked up. For a benchmark on a
/// single sparse matrix, both node counts are the matrix's column count.
ProblemSize tuned_size(const Case& benchmark, const Problem& problem) {
  if (!benchmark.problem.own.is_matrix) return size_of_graphs(problem);
  const SparseMatrix& a = problem.graph1.adjacency;
  return {a.cols, a.cols, a.nonzeros(), a.nonzeros(), 0, 0};
}

json matrix_sizes(const SparseMatrix& a) {
  return {{"n1", a.rows}, {"n2", a.cols}, {"edges1", a.nonzeros()}, {"edges2", 0}};
}

Prepared prepare(const Case& benchmark) {
  Prepared prepared{load_problem(benchmark.problem), {}, configuration_of(benchmark), {}};
  const Problem& problem = prepared.problem;
  Configuration& configuration = prepared.configuration;
  if (benchmark.is_peer()) return prepared;
  if (benchmark.is_alignment()
          ? configuration.products == Products::blocked && benchmark.variant.candidates == 0
          : benchmark.idle_axes.count("block_width") == 0) {
    prepared.choice =
        choose_tuning(benchmark.variant, tuned_size(benchmark, problem), benchmark.threads);
    if (!benchmark.tuning_source.empty()) prepared.choice->source = benchmark.tuning_source;
    configuration.tuning = prepared.choice->tuning;
  }
  if (benchmark.is_alignment()) {
    prepared.solved = solved_size(problem, configuration);
    prepared.stored = with_storage_for(problem, parameters_of(benchmark, problem), configuration);
    if (prepared.stored.precision != configuration.precision)
      throw InputError(
          "a small problem with attributes is stored in f32, and not in mixed precision");
  } else {
    prepared.workload = workload_of(benchmark, problem);
  }
  return prepared;
}

/// Returns the bytes, FLOPs and memory that the case's kernel declares. For an alignment it returns
/// only the memory, since the bytes and FLOPs are counted as it runs.
Work declared_work(const Case& benchmark, const Kernels& kernels, const Prepared& prepared) {
  if (benchmark.is_alignment()) {
    return {0, 0,
            estimate_memory(prepared.solved, prepared.stored, benchmark.threads, benchmark.ranks)};
  }
  return kernel_among(kernels, benchmark.kernel).work(prepared.workload, prepared.configuration);
}

void add_times(json& rows, const std::vector<Repetition>& repetitions) {
  for (size_t index = 0; index < repetitions.size(); ++index) {
    rows[index]["iterations"] = repetitions[index].iterations;
    rows[index]["real_time"] = repetitions[index].seconds;
    rows[index]["cpu_time"] = repetitions[index].cpu_seconds;
  }
}

json measure_kernel(const Case& benchmark, const KernelEntry& entry, const Prepared& prepared,
                    const Work& work) {
  const std::unique_ptr<KernelCase> kernel =
      entry.prepare(prepared.workload, prepared.configuration);
  json rows = json::array();
  add_times(rows, time_kernel(benchmark.timing, *kernel));
  const double peak = peak_rss_bytes();
  const bool to_check = !benchmark.timing.checked_before;
  if (const std::string fault = to_check ? kernel->check() : ""; !fault.empty()) {
    throw std::runtime_error("wrong result: " + fault);
  }
  for (json& row : rows) {
    row.update({{"bytes", work.bytes}, {"flops", work.flops}, {"peak_rss_bytes", peak}});
    row["min_time"] = min_time_of(benchmark.timing);
    row["checks"].push_back(to_check ? "agrees with the kernel's plain reference" : kCheckedBefore);
  }
  return rows;
}

/// Returns an observer that appends the MRR and the elapsed time to `trace` after each outer
/// iteration. It adds the MPI traffic of this scoring to the initial count `start`, so that the
/// alignment is not charged for it.
Observer tracer(const std::vector<NodePair>& pairs, const Untimed& untimed, json& trace,
                Traffic& start) {
  Observer observer;
  observer.on_iteration = [&, resumed = steady_seconds(), seconds = 0.0](
                              int /*iteration*/, double /*change*/, const Plan& plan) mutable {
    seconds += steady_seconds() - resumed;
    untimed([&] {
      const Traffic before = traffic_so_far(plan.network());
      trace.push_back({{"seconds", seconds}, {"mrr", evaluate(plan, pairs).forward.expected.mrr}});
      start.seconds += traffic_so_far(plan.network()).seconds - before.seconds;
      start.bytes += traffic_so_far(plan.network()).bytes - before.bytes;
    });
    resumed = steady_seconds();
  };
  return observer;
}

json row_of(const Alignment& alignment, const std::vector<NodePair>& pairs, json trace) {
  json row = pairs.empty() ? json::object() : scores_of(evaluate(alignment.plan, pairs));
  row.update({{"seconds_fixed_cost", alignment.seconds.fixed_cost},
              {"seconds_cost_update", alignment.seconds.cost_update},
              {"seconds_sinkhorn", alignment.seconds.sinkhorn}});
  if (alignment.is_compressed) row["compressed"] = true;
  Work work;
  for (const Step& step : alignment.steps) {
    work.bytes += step.bytes;
    work.flops += step.flops;
  }
  for (size_t index = 0; index < alignment.changes.size(); ++index) {
    trace[index]["iteration"] = index + 1;
    trace[index]["change"] = alignment.changes[index];
  }
  row.update({{"bytes", work.bytes},
              {"flops", work.flops},
              {"steps", steps_json(alignment)},
              {"convergence", trace}});
  return row;
}

json measure_alignment(const Case& benchmark, const Prepared& prepared) {
  const Problem& problem = prepared.problem;
  const Configuration& configuration = prepared.configuration;
  const std::vector<NodePair> pairs = test_pairs(problem);
  // Starts the threads and pages the code in, which the first repetition would otherwise pay for.
  align(load_problem({"", "er", 64, 4, 0}), preset("default", 64, 64), configuration);

  json rows = json::array();
  const auto run = [&](const Untimed& untimed) {
    json trace = json::array();
    const bool traced = rows.empty() && benchmark.is_in("accuracy") && !pairs.empty() &&
                        !benchmark.timing.checked_before;
    // This reduction is a barrier, so that the ranks start together.
    max_over_ranks(benchmark.variant.network, 0);
    Traffic start = traffic_so_far(benchmark.variant.network);
    std::optional<Alignment> alignment =
        align(problem, parameters_of(benchmark, problem), configuration,
              traced ? tracer(pairs, untimed, trace, start) : Observer{});
    const double seconds = alignment->seconds.total;
    untimed([&] {
      const Traffic traffic = traffic_since(benchmark.variant.network, start);
      const double peak = max_over_ranks(benchmark.variant.network, peak_rss_bytes());
      json checks = {check_marginals(alignment->plan, configuration.precision)};
      json row = row_of(*alignment, pairs, trace);
      row.update(matching_scores_of(problem, alignment->plan, true));
      std::string mrr;
      const bool is_sparse = benchmark.variant.candidates > 0;
      if (!pairs.empty() && is_sparse)
        row["candidate_recall"] = candidate_recall(alignment->plan, pairs);
      // The MRR is known, and so checked, only for the default parameters and anchors.
      const bool is_known = !pairs.empty() && benchmark.preset.empty() &&
                            benchmark.parameters.empty() && !benchmark.problem.redraws_anchors();
      if (is_known && benchmark.schedule == Schedule::automatic) {
        mrr = check_automatic_mrr(row["mrr"], benchmark.problem, benchmark.variant.candidates);
      } else if (is_known && is_sparse) {
        mrr = check_sparse_mrr(row["mrr"], benchmark.problem, benchmark.variant.candidates);
      } else if (is_known) {
        mrr = check_mrr(row["mrr"], benchmark.problem, configuration.precision);
      }
      if (!mrr.empty()) checks.push_back(mrr);
      row.update({{"peak_rss_bytes", peak}, {"checks", checks}});
      if (benchmark.ranks > 1) {
        row.update(
            {{"communication_seconds", traffic.seconds}, {"communication_bytes", traffic.bytes}});
      }
      rows.push_back(row);
      alignment.reset();
      release_freed_memory();
    });
    return seconds;
  };
  add_times(rows, time_whole_runs(benchmark.timing.repetitions, run));

  // The correctness check on a small pair of graphs must run the kernels that were timed. If those
  // stored matrices in 16 bits, the small pair gets no attributes, which would rule that out.
  const bool is_rounded =
      prepared.stored.compression == Compression::on || configuration.precision == Precision::mixed;
  const std::string agreement =
      benchmark.timing.checked_before ? kCheckedBefore
      : benchmark.variant.candidates > 0
          ? check_sparse_kernels(configuration)
          : check_against_reference(
                [](const auto&... arguments) { return align(arguments...).plan; }, prepared.stored,
                small_pair_like(benchmark.problem,
                                problem.graph1.attributes.width > 0 && !is_rounded));
  for (json& row : rows) row["checks"].push_back(agreement);
  return rows;
}

/// Records the block width that the heuristic guesses and the one in the tuning file, so that a
/// plot of time against block width can mark them.
void note_usual_widths(const Case& benchmark, const Problem& problem, json& rows) {
  for (const int request : {Variant::kGuess, Variant::kAuto}) {
    const TuningChoice choice = choose_tuning(Variant{configuration_of(benchmark), request},
                                              tuned_size(benchmark, problem), benchmark.threads);
    for (json& row : rows) {
      row[choice.source == "tuned" ? "tuned_block_width" : "guessed_block_width"] =
          choice.tuning.block_width;
    }
  }
}

}  // namespace

json measure(const Case& benchmark, const Kernels& kernels) {
  json reply;
  Prepared prepared;
  Work work;
  try {
    together(benchmark.variant.network, [&] { prepared = prepare(benchmark); });
    const Problem& problem = prepared.problem;
    reply["problem"] = benchmark.problem.own.is_matrix ? matrix_sizes(problem.graph1.adjacency)
                                                       : json(sizes_json(problem));
    if (benchmark.is_peer()) {
      reply.update(measure_peer(benchmark, problem));
      return reply;
    }
    work = declared_work(benchmark, kernels, prepared);
    if (benchmark.caps.bytes > 0 &&
        max_over_ranks(benchmark.variant.network, work.memory_bytes) > benchmark.caps.bytes) {
      reply.update(out_of_memory(benchmark.caps.bytes));
      return reply;
    }
    if (benchmark.is_alignment()) {
      require_memory_to_align(prepared.solved, prepared.stored, benchmark.threads, "the alignment");
    } else {
      require_memory_on(prepared.configuration.device, work.memory_bytes, "the kernel");
    }
  } catch (const InputError& error) {
    reply["skipped"] = error.what();
    return reply;
  }
  release_freed_memory();
  reply["rows"] =
      benchmark.is_alignment()
          ? measure_alignment(benchmark, prepared)
          : measure_kernel(benchmark, kernel_among(kernels, benchmark.kernel), prepared, work);
  for (json& row : reply["rows"]) {
    row["estimated_bytes"] = work.memory_bytes;
    if (!prepared.choice) continue;
    row["block_width_source"] = prepared.choice->source;
    for (const TuningParameter& parameter : parameters_in(prepared.configuration.tuning)) {
      row[std::string(parameter.name)] = prepared.configuration.tuning.*parameter.field;
    }
  }
  if (prepared.choice) note_usual_widths(benchmark, prepared.problem, reply["rows"]);
  if (prepared.choice && benchmark.variant.block_width == Variant::kAuto) {
    reply["note"] = prepared.choice->explanation;
  }
  return reply;
}

void run_for_counters(const Case& benchmark, const Kernels& kernels) {
  const Prepared prepared = prepare(benchmark);
  if (benchmark.is_alignment()) {
    align(prepared.problem, parameters_of(benchmark, prepared.problem), prepared.configuration);
    return;
  }
  const std::unique_ptr<KernelCase> kernel =
      kernel_among(kernels, benchmark.kernel).prepare(prepared.workload, prepared.configuration);
  kernel->run();  // The first run touches the pages.
  for (std::int64_t count = 0; count < benchmark.timing.iterations; ++count) {
    const Region region(benchmark.kernel.c_str(), Region::Counted::yes);
    kernel->run();
  }
}

}  // namespace fastalign::bench
