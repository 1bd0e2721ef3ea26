#include "experiments/bench/cases/prediction.hpp"

#include "kernels/operations/backend.hpp"
#include "kernels/operations/products.hpp"
#include "kernels/operations/transport.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/model/fixed_cost.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "support/system.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fastalign::bench {
namespace {

// Newly allocated memory costs as much as this many passes over it, since the system clears each
// page before the process first touches it.
constexpr double kPassesOverNewMemory = 4;
// The solver for the random walks with restart takes about this many sweeps at its default
// tolerance.
constexpr double kSweeps = 22;
// An alignment's kernels are this much slower than those that measure_rates() times, since they
// hold several matrices in cache.
constexpr double kOverProbes = 1.25;
// The aligners that the paper compares with take about this many times as long as unfused FastAlign
// with dense products.
constexpr double kBaselineOverDense = 4;
// The program of the paper's authors takes about this many times as long as unfused FastAlign with
// a library's sparse products.
constexpr double kAuthorsOverLibrary = 2.5;

/// Scales the rates to the case's threads, ranks and precision.
Rates scaled(Rates rates, const Case& benchmark) {
  const Backend& backend = backend_of(benchmark.variant.device);
  const double share =
      backend.nominal_cores(std::min(benchmark.threads, rates.threads) * benchmark.ranks) /
      backend.nominal_cores(rates.threads);
  // Bandwidth falls more slowly than the core count, since a few cores draw more than their share.
  rates.bytes *= std::pow(share, share < 1 ? 0.7 : 1);
  const double factor = benchmark.variant.precision == Precision::f64 ? share / 2 : share;
  for (double* flops : {&rates.blocked_flops, &rates.library_flops, &rates.dense_flops})
    *flops *= factor;
  return rates;
}

/// Predicts the time of a matrix product as the larger of its compute time and its memory time.
double product_seconds(const Work& work, Products products, const Rates& rates) {
  const double flops = products == Products::blocked   ? rates.blocked_flops
                       : products == Products::library ? rates.library_flops
                                                       : rates.dense_flops;
  return std::max(work.flops / flops, work.bytes / rates.bytes);
}

/// The sparse approximation, which keeps only `candidates` matches for each node, is bound by
/// scattered reads that its byte counts leave out. So this returns the bytes that could be streamed
/// in the same time, by a formula fitted to runs on real datasets.
double sparse_plan_bytes(const ProblemSize& size, int candidates, int iterations) {
  constexpr double kPerCandidate = 600;
  constexpr double kPerNonzero = 2000;
  constexpr double kPerAttribute = 25000;
  constexpr Index kMostAttributesInUse = 100;
  const double nodes = size.nodes1;
  const auto nonzeros = static_cast<double>(size.nonzeros1 + size.nonzeros2);
  return iterations * (kPerCandidate * nodes * (16 + candidates) + kPerNonzero * nonzeros) +
         kPerAttribute * nodes * std::min(size.attribute_width, kMostAttributesInUse);
}

double alignment_seconds(const Case& benchmark, const Rates& rates) {
  const ProblemSize size = expected_size(benchmark.problem);
  Configuration configuration = configuration_of(benchmark);
  double over_ours = 1;
  if (benchmark.is_peer()) {
    const bool is_authors = benchmark.method == kAuthorsMethod;
    configuration.products = is_authors ? Products::library : Products::dense;
    configuration.fusion = false;
    over_ours = is_authors ? kAuthorsOverLibrary : kBaselineOverDense;
  }
  // The default parameters depend only on whether a problem has anchors or attributes, so a stub
  // problem is enough.
  Problem outline;
  if (size.anchors > 0 || size.attribute_width > 0) outline.anchors.resize(1);
  const Parameters parameters = parameters_of(benchmark, outline);
  const double runs = (1 + parameters.refine) * over_ours;
  const double memory = estimate_memory(size, configuration, benchmark.threads, benchmark.ranks);
  const double allocation = kPassesOverNewMemory * memory / rates.bytes;
  if (configuration.candidates > 0)
    return allocation +
           runs * sparse_plan_bytes(size, configuration.candidates, parameters.outer) / rates.bytes;
  const Shape shape{size.nodes1, size.nodes2, size.nonzeros1, size.nonzeros2};
  const TransportWork step =
      transport_work(shape, Start::uniform, configuration, benchmark.threads);
  const Work passes =
      step.first_iteration + (parameters.inner - 1) * step.later_iteration + step.update_plan;
  const Products products = configuration.products;
  const double iteration = product_seconds(step.multiply + step.assemble_cost, products, rates) +
                           passes.bytes / rates.bytes;
  const double propagation =
      propagation_steps(parameters) *
      product_seconds(two_sided_product_work(shape, configuration, benchmark.threads), products,
                      rates);
  const Work positions =
      kSweeps * (sparse_product_work(size.nodes1, size.nonzeros1, size.anchors, configuration) +
                 sparse_product_work(size.nodes2, size.nonzeros2, size.anchors, configuration));
  const double node_cost =
      2 * shape.entries() * (size.anchors + size.attribute_width) / rates.dense_flops;
  const double by_sweeps = kSweeps * 2 * shape.right_multiplications() / rates.blocked_flops;
  const double fixed = product_seconds(positions, products, rates) + propagation +
                       (products == Products::blocked ? std::min(node_cost, by_sweeps) : node_cost);
  return allocation + kOverProbes * runs * (fixed + parameters.outer * iteration);
}

/// Predicts the case's time on a machine with the given rates. `work` is that of one run of the
/// case's kernel, and is ignored for a whole alignment.
Prediction predicted(const Case& benchmark, const Work& work, int processes, const Rates& machine) {
  constexpr double kStartSeconds = 0.06;
  constexpr double kLoadSecondsPerNonzero = 2.5e-7;
  // Google Benchmark runs ever more iterations until one batch lasts long enough.
  constexpr double kBatchesPerRepetition = 1.7;
  const Rates rates = scaled(machine, benchmark);
  const Timing& timing = benchmark.timing;
  const ProblemSize size = expected_size(benchmark.problem);
  const double starts =
      benchmark.is_peer() ? timing.repetitions : std::min(processes, timing.repetitions);
  const double start =
      kStartSeconds + kLoadSecondsPerNonzero * static_cast<double>(size.nonzeros1 + size.nonzeros2);
  if (benchmark.is_alignment()) {
    const double seconds = alignment_seconds(benchmark, rates);
    // The plan is scored and checked after each repetition. The accuracy study also scores it after
    // each outer iteration of one repetition.
    const double scorings = timing.repetitions + (benchmark.is_in("accuracy") ? 10 : 0);
    const double entries =
        static_cast<double>(size.nodes1) * (benchmark.variant.candidates > 0 ? 1000 : size.nodes2);
    return {seconds,
            starts * start + timing.repetitions * seconds + scorings * 12 * entries / rates.bytes};
  }
  const bool is_gemm = work.flops > 30 * work.bytes;
  const double seconds =
      product_seconds(work, is_gemm ? Products::dense : benchmark.variant.products, rates);
  const double repetition = timing.iterations > 0
                                ? static_cast<double>(timing.iterations) * seconds
                                : std::max(seconds, kBatchesPerRepetition * timing.min_seconds);
  const double setting_up =
      start + 4 * kPassesOverNewMemory * work.memory_bytes / rates.bytes + timing.warm_up_seconds;
  return {seconds, starts * (setting_up + seconds) + timing.repetitions * repetition + seconds};
}

}  // namespace

Rates measure_rates(Device device) {
  const Problem problem = load_problem({"", "er", 5000, 10, 0});
  Rates rates = nominal_rates(device, thread_count());
  const auto probe = [&](const char* kernel, Products products, Index width, double Work::*amount,
                         double& rate) {
    constexpr double kLeastSeconds = 0.1;
    const KernelEntry& entry = find_kernel(kernel);
    Configuration configuration;
    configuration.device = device;
    configuration.products = products;
    if (!entry.why_unavailable(configuration).empty()) return;
    const Workload workload{problem.graph1.adjacency, problem.graph2.adjacency, width};
    const std::unique_ptr<KernelCase> prepared = entry.prepare(workload, configuration);
    prepared->run();
    int runs = 0;
    const double start = steady_seconds();
    for (; steady_seconds() - start < kLeastSeconds; ++runs) prepared->run();
    rate = runs * (entry.work(workload, configuration).*amount) / (steady_seconds() - start);
  };
  probe("transpose", Products::blocked, 0, &Work::bytes, rates.bytes);
  probe("spmm", Products::blocked, 0, &Work::flops, rates.blocked_flops);
  probe("spmm", Products::library, 0, &Work::flops, rates.library_flops);
  probe("spmm", Products::dense, 256, &Work::flops, rates.dense_flops);
  return rates;
}

Rates nominal_rates(Device device, int threads) {
  const double cores = backend_of(device).nominal_cores(threads);
  return {1e10 * cores, 1.5e10 * cores, 4e9 * cores, 5e10 * cores, threads};
}

double nominal_seconds(const Case& benchmark) {
  constexpr int kUsualProcesses = 5;
  const ProblemSize size = expected_size(benchmark.problem);
  const Index width = benchmark.width > 0 ? benchmark.width : size.nodes2;
  Work work = sparse_product_work(size.nodes1, size.nonzeros1, width, configuration_of(benchmark));
  work.memory_bytes = work.bytes;
  return predicted(benchmark, work, kUsualProcesses,
                   nominal_rates(benchmark.variant.device, benchmark.threads))
      .whole;
}

Predictor::Predictor(const Kernels& kernels, int processes, std::function<Rates(Device)> rates_of)
    : kernels_(kernels), processes_(processes), rates_of_(std::move(rates_of)) {}

Work Predictor::kernel_work(const Case& benchmark) {
  const ProblemSource& source = benchmark.problem;
  const std::string key = fmt::format("{} {} {}", label_of(source), source.degree, source.seed);
  if (key != loaded_) {
    const Problem problem = load_problem(source);
    workload_ = {problem.graph1.adjacency, problem.graph2.adjacency, 0, source.own.is_matrix};
    loaded_ = key;
  }
  workload_.width = benchmark.width;
  return kernel_among(kernels_, benchmark.kernel).work(workload_, configuration_of(benchmark));
}

Prediction Predictor::predict(const Case& benchmark) {
  const Device device = benchmark.variant.device;
  if (rates_.count(device) == 0) rates_[device] = rates_of_(device);
  return predicted(benchmark, benchmark.is_alignment() ? Work{} : kernel_work(benchmark),
                   processes_, rates_[device]);
}

}  // namespace fastalign::bench
