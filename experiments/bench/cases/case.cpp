#include "experiments/bench/cases/case.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "experiments/bench/cases/matrices.hpp"
#include "experiments/data/catalogue.hpp"
#include "experiments/data/generators.hpp"
#include "kernels/data/ordering.hpp"
#include "kernels/operations/availability.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/runtime/ranks.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "pipeline/model/storage.hpp"
#include "pipeline/problem/anchors.hpp"
#include "pipeline/settings/settings.hpp"
#include "support/errors.hpp"
#include "support/text/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace fastalign::bench {
namespace {

constexpr Index kGeneratedAttributes = 64;

std::string why_peer_skipped(const Case& benchmark) {
  if (benchmark.peer.command.empty()) {
    return "PlanetAlign was not supplied: pass --peer-path CHECKOUT, a clone of "
           "github.com/yq-leo/PlanetAlign, and --peer-python PYTHON, which has its requirements";
  }
  if (benchmark.variant.precision == Precision::mixed) return "peers have no mixed precision";
  if (benchmark.method == kAuthorsMethod && benchmark.variant.precision != Precision::f32)
    return "the authors' program computes in f32";
  const Device device = benchmark.variant.device;
  if (device == Device::cpu || device == Device::cuda) return {};
  return fmt::format("peers have no {} device", name_of(device));
}

std::string why_matrix_skipped(const Case& benchmark) {
  const Precision precision = benchmark.variant.precision;
  if (precision == Precision::mixed)
    return "mixed precision is made for the aligner's own matrices";
  if (precision == Precision::f64 ||
      benchmark.problem.own.largest_row_sum < std::numeric_limits<float>::max())
    return {};
  return "its values overflow f32: pass --precision f64";
}

Problem with_its_own_anchors(const ProblemSource& source) {
  if (source.is_own()) return load_kept(source.own);
  if (!source.dataset.empty()) return load_dataset(source.dataset, source.seed);
  if (source.graph == kIndependent)
    return independent_pair(source.size, source.degree, source.seed);
  const auto generate = source.graph == "power-law" ? power_law : erdos_renyi;
  Problem problem = noisy_pair(generate(source.size, source.degree, source.seed), source.seed);
  if (source.graph == "er-hub") return with_anchored_hub(std::move(problem));
  if (source.graph != "er-attributes") return problem;
  return with_noisy_attributes(std::move(problem), kGeneratedAttributes, source.seed);
}

ProblemSize size_with_its_own_anchors(const ProblemSource& source) {
  if (source.is_own()) return source.own.size;
  if (!source.dataset.empty()) return find_dataset(source.dataset).size;
  const double nonzeros = source.size * std::min<double>(source.degree, source.size);
  if (source.graph == kIndependent) {
    const auto each = static_cast<Offset>(nonzeros);
    return {source.size, source.size, each, each, std::max(source.size / 10, 1), 0};
  }
  return {source.size,
          source.size,
          static_cast<Offset>(1.1 * nonzeros),
          static_cast<Offset>(0.85 * nonzeros),
          std::max(source.size / 5, 1),
          source.graph == "er-attributes" ? kGeneratedAttributes : 0};
}

}  // namespace

std::vector<std::string> graph_families() {
  return {"er", "power-law", "er-hub", "er-attributes", kIndependent};
}

Problem load_problem(const ProblemSource& source) {
  Problem problem = with_its_own_anchors(source);
  if (!source.redraws_anchors()) return problem;
  if (problem.truth.empty()) throw InputError("anchor_ratio needs true pairs to draw from");
  redraw_anchors(problem, source.anchor_ratio, source.seed);
  return problem;
}

ProblemSize expected_size(const ProblemSource& source) {
  ProblemSize size = size_with_its_own_anchors(source);
  if (source.redraws_anchors())
    size.anchors = static_cast<Index>(source.anchor_ratio * std::min(size.nodes1, size.nodes2));
  return size;
}

bool depends_on_seed(const ProblemSource& source) {
  if (source.anchor_ratio > 0) return true;
  if (source.is_own()) return source.own.drew_anchors;
  return source.dataset.empty() || find_dataset(source.dataset).split == Split::random;
}

std::string label_of(const ProblemSource& source) {
  if (source.is_own()) return source.own.name;
  if (source.dataset.empty()) {
    return fmt::format("{} {}{}", source.graph == "power-law" ? "power law" : "Erdős–Rényi",
                       source.size,
                       source.graph == "er-hub"          ? " with a hub"
                       : source.graph == "er-attributes" ? " with attributes"
                       : source.graph == kIndependent    ? ", independent"
                                                         : "");
  }
  const std::string& stand_in = find_dataset(source.dataset).stand_in;
  return stand_in.empty() ? source.dataset : fmt::format("{} ({})", source.dataset, stand_in);
}

std::string min_time_of(const Timing& timing) {
  return timing.iterations > 0 ? fmt::format("{}x", timing.iterations)
                               : fmt::format("{}s", timing.min_seconds);
}

bool Case::is_in(std::string_view study) const {
  return std::find(studies.begin(), studies.end(), study) != studies.end();
}

void Case::leave_out(const std::string& axis) {
  const Field<Variant>& field = kernel_axis(axis).field;
  field.set(variant, field.get({}));
  idle_axes.insert(axis);
}

std::vector<CaseAxis> axes_of(const Case& benchmark) {
  std::vector<CaseAxis> axes;
  const auto word = [&](const char* name, const std::string& value) {
    if (!value.empty()) axes.push_back({name, value, false});
  };
  const auto number = [&](const char* name, auto value) {
    axes.push_back({name, fmt::to_string(value), true});
  };
  const ProblemSource& problem = benchmark.problem;
  word("kernel", benchmark.kernel);
  word("method", benchmark.method);
  word("preset", benchmark.preset);
  if (benchmark.schedule == Schedule::automatic) word("schedule", "auto");
  for (const ModelParameter& parameter : model_parameters()) {
    const auto set = benchmark.parameters.find(parameter.name);
    if (set != benchmark.parameters.end())
      axes.push_back({set->first, set->second, parameter.words.empty()});
  }
  word("dataset", problem.dataset);
  word(problem.own.is_matrix ? "matrix" : "graphs", problem.own.name);
  if (problem.is_generated()) {
    word("graph", problem.graph);
    number("size", problem.size);
    number("degree", problem.degree);
  }
  if (problem.redraws_anchors()) number("anchor_ratio", problem.anchor_ratio);
  if (problem.seed != 0) number("seed", problem.seed);
  if (problem.own.is_matrix || !benchmark.reorders)
    word("reorder", benchmark.reorders ? "on" : "off");
  if (benchmark.width != 0) number("width", benchmark.width);
  for (const Axis& axis : kernel_axes()) {
    const std::string value = axis.text_of(benchmark.variant);
    if (benchmark.idle_axes.count(axis.name) > 0 ||
        (axis.label.empty() && value == axis.text_of({})))
      continue;
    axes.push_back({label_of(axis), value, parse_integer(value).has_value()});
  }
  if (benchmark.ranks > 1) number("ranks", benchmark.ranks);
  number("threads", benchmark.threads);
  return axes;
}

std::vector<const Axis*> our_own_axes() {
  std::vector<const Axis*> own;
  for (const Axis& axis : kernel_axes()) {
    if (std::count(kCommonAxes.begin(), kCommonAxes.end(), axis.name) == 0) own.push_back(&axis);
  }
  return own;
}

std::string name_of(const Case& benchmark) {
  std::string name = benchmark.is_alignment() ? "align" : "kernel/" + benchmark.kernel;
  for (const CaseAxis& axis : axes_of(benchmark)) {
    if (axis.name != "kernel") name += fmt::format("/{}:{}", axis.name, axis.value);
  }
  return name;
}

Configuration configuration_of(const Case& benchmark) {
  Configuration configuration = benchmark.variant;
  configuration.tuning = benchmark.variant.given_over({});
  return configuration;
}

Parameters parameters_of(const Case& benchmark, const Problem& problem) {
  Parameters parameters =
      parameters_for(problem, benchmark.preset.empty() ? "default" : benchmark.preset);
  parameters.schedule = benchmark.schedule;
  for (const auto& [name, text] : benchmark.parameters) {
    const ModelParameter& parameter = model_parameter(name);
    parameter.field.set(parameters, parameter.words.empty() ? parse_plain_number(text).value_or(-1)
                                                            : parameter.value_of(text));
  }
  validate(parameters);
  return parameters;
}

Workload workload_of(const Case& benchmark, const Problem& problem) {
  const SparseMatrix& first = problem.graph1.adjacency;
  const SparseMatrix& second = problem.graph2.adjacency;
  const bool is_matrix = benchmark.problem.own.is_matrix;
  if (!benchmark.reorders) return {first, second, benchmark.width, is_matrix};
  if (is_matrix) return {reordered(first), {}, benchmark.width, true};
  return {in_aligner_order(first), in_aligner_order(second), benchmark.width};
}

MemoryLimit memory_to_plan_for(Device device) {
  const std::optional<Gpu> gpu = backend_of(device).gpu();
  if (!gpu || gpu->memory_bytes == 0) return available_memory();
  return {static_cast<double>(gpu->memory_bytes), "all of the " + gpu->name};
}

std::string why_skipped(const Case& benchmark, const Kernels& kernels) {
  try {
    const Configuration configuration = configuration_of(benchmark);
    std::string reason =
        benchmark.is_peer() ? why_peer_skipped(benchmark) : why_unsupported(configuration);
    if (reason.empty() && benchmark.ranks > 1) reason = why_not_spread(configuration);
    if (reason.empty() && benchmark.ranks > rank_count(job_network)) {
      reason = fmt::format("it needs {0} ranks: start bench with mpirun -n {0} or srun",
                           benchmark.ranks);
    }
    if (reason.empty() && !benchmark.is_alignment()) {
      reason = kernel_among(kernels, benchmark.kernel).why_unavailable(configuration);
    }
    if (reason.empty() && benchmark.problem.own.is_matrix) reason = why_matrix_skipped(benchmark);
    if (reason.empty() && !benchmark.problem.dataset.empty()) {
      reason = why_missing(find_dataset(benchmark.problem.dataset));
    }
    if (reason.empty() && benchmark.problem.is_own() && !benchmark.problem.own.has_test_pairs &&
        (benchmark.is_peer() || benchmark.studies == std::vector<std::string>{"accuracy"})) {
      reason = "there is nothing to score it on: give --truth, with more than the anchors";
    }
    // Merging indistinguishable nodes may shrink the problem, but by how much is known only once it
    // is loaded. The memory check is then left to the process that runs the benchmark.
    const bool may_shrink =
        uses_classes(configuration) &&
        (!benchmark.problem.is_generated() || benchmark.problem.degree < kDegreeWithoutTwins);
    if (reason.empty() && benchmark.is_alignment() && !benchmark.is_peer() && !may_shrink) {
      require_memory(expected_memory(benchmark), "the alignment",
                     memory_to_plan_for(configuration.device));
    }
    return reason;
  } catch (const InputError& error) {
    return error.what();
  }
}

bool is_compressed(const Case& benchmark) {
  if (!benchmark.is_alignment() || benchmark.is_peer()) return false;
  const ProblemSize size = expected_size(benchmark.problem);
  return with_compression_for(parameters_of(benchmark, {}), size.nodes1, size.nodes2,
                              benchmark.variant)
             .compression == Compression::on;
}

double expected_memory(const Case& benchmark) {
  const ProblemSize size = expected_size(benchmark.problem);
  Configuration configuration = configuration_of(benchmark);
  if (is_compressed(benchmark) && size.attribute_width == 0)
    configuration.compression = Compression::on;
  return estimate_memory(size, configuration, benchmark.threads, benchmark.ranks);
}

}  // namespace fastalign::bench
