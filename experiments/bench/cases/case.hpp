#pragma once

#include "experiments/bench/cases/own_problem.hpp"
#include "experiments/peers/methods.hpp"
#include "kernels/registry/registry.hpp"
#include "pipeline/align.hpp"
#include "pipeline/settings/tables.hpp"
#include "support/memory_limit.hpp"

#include <array>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace fastalign::bench {

/// Names a problem: a dataset of the catalogue, a generated pair of graphs, or the user's own
/// graphs.
struct ProblemSource {
  std::string dataset;
  std::string graph;  ///< the family of generated graphs, such as "er" for Erdős–Rényi
  Index size = 0;
  double degree = 0;
  std::uint64_t seed = 0;
  OwnProblem own{};
  /// This share of the true pairs is drawn to replace the problem's anchors, unless it is negative.
  double anchor_ratio = -1;

  bool redraws_anchors() const { return anchor_ratio >= 0; }
  bool is_own() const { return !own.name.empty(); }
  bool is_generated() const { return dataset.empty() && !is_own(); }
};

inline constexpr const char* kIndependent = "er-independent";
std::vector<std::string> graph_families();

Problem load_problem(const ProblemSource& source);

/// Returns the problem's size without loading it, so the counts of non-zeros are approximate.
ProblemSize expected_size(const ProblemSource& source);

bool depends_on_seed(const ProblemSource& source);

/// Returns the problem's label for tables and figures. If the dataset is a substitute for one that
/// the paper uses, the label says so.
std::string label_of(const ProblemSource& source);

/// Says how a benchmark case is timed. A whole alignment runs once in each repetition, so only
/// `repetitions` applies to it.
struct Timing {
  int repetitions = 1;
  double min_seconds = 0;  ///< the minimum duration of a repetition
  /// If positive, this fixed count of iterations replaces `min_seconds`.
  std::int64_t iterations = 0;
  double warm_up_seconds = 0;  ///< the warm-up time, in addition to one untimed run
  /// True if an earlier process has already checked that this benchmark computes the right result.
  bool checked_before = false;
};

/// Formats a repetition's length as --benchmark_min_time does, such as 0.2s or 20x.
std::string min_time_of(const Timing& timing);

/// Describes one benchmark as it was requested.
struct Case {
  std::string kernel;  ///< the kernel to time, or empty for a whole alignment
  /// Names the aligner, such as "parrot", if this benchmark is part of a comparison of aligners. An
  /// empty name means FastAlign.
  std::string method;
  std::string preset;  ///< the preset of FastAlign's parameters, or empty for the defaults
  Schedule schedule = Schedule::fixed;
  /// Holds the model parameters that were set explicitly, such as alpha, as text by name. The
  /// `preset` and `schedule` members hold those two settings.
  std::map<std::string, std::string> parameters;
  ProblemSource problem;
  bool reorders = true;  ///< whether a kernel's sparse matrices are reordered as in an alignment
  /// The dense operand of the timed SpMM has this many columns. Zero means one for each node of the
  /// graph that is not the sparse operand.
  Index width = 0;
  Variant variant;
  /// Names the kernel settings, such as "fusion", that have no effect on this case.
  std::set<std::string> idle_axes;
  /// Says where the tuning parameters in `variant` came from, such as "tuned" for the autotuner's
  /// file. It is set only if an earlier process that ran this benchmark chose them.
  std::string tuning_source;
  int ranks = 1;
  int threads = 1;  ///< the number of threads per rank

  Timing timing;
  Caps caps;
  PeerCall peer;
  std::vector<std::string> suites;
  std::vector<std::string> studies;
  /// True if the case tests a claim of the paper, and so runs first under a time budget.
  bool settles_claim = false;
  int index = 0;  ///< the position among all selected cases, before --shard splits them among jobs

  bool is_alignment() const { return kernel.empty(); }
  bool is_peer() const { return !method.empty() && method != kOurMethod; }
  bool is_in(std::string_view study) const;
  /// Resets the kernel setting named `axis` to its default, and drops it from the case's name.
  void leave_out(const std::string& axis);
};

struct CaseAxis {
  std::string name;
  std::string value;
  bool is_number = false;
};

/// Returns the settings that make up the case's name, such as threads:8, in the name's order.
std::vector<CaseAxis> axes_of(const Case& benchmark);

/// These kernel settings apply to other aligners as well as to FastAlign.
inline constexpr std::array kCommonAxes{"device", "precision"};
/// Returns the kernel settings that apply only to FastAlign.
std::vector<const Axis*> our_own_axes();

/// Returns the label that a kernel setting has in a case's name, such as b_c for block_width.
inline std::string label_of(const Axis& axis) {
  return axis.label.empty() ? axis.name : axis.label;
}

std::string name_of(const Case& benchmark);

/// Returns the kernel settings that the benchmark runs with. Tuning parameters that are set to
/// `auto`, such as the block width, get their default values.
Configuration configuration_of(const Case& benchmark);

/// Returns the model parameters of the benchmark: those of its preset, overridden by any that it
/// sets itself. Throws an InputError if they conflict.
Parameters parameters_of(const Case& benchmark, const Problem& problem);

/// Returns the sparse matrices and the dense width on which the case's kernel is timed.
Workload workload_of(const Case& benchmark, const Problem& problem);

/// Lists the kernels that can be benchmarked. This is kernel_registry(), except in tests of the
/// harness itself.
using Kernels = std::vector<KernelEntry>;

/// Returns the memory that a case can expect on a device that is present. For a GPU this is its
/// total memory, since querying the free memory would take some from the processes that run the
/// cases.
MemoryLimit memory_to_plan_for(Device device);

/// Returns why the case cannot run on this machine, as far as is known without loading its problem,
/// or an empty string.
std::string why_skipped(const Case& benchmark, const Kernels& kernels);

/// True if the benchmark is a whole alignment that will use compression, which stores some dense
/// matrices in 16 bits. Node attributes may still rule that out once the problem is loaded.
bool is_compressed(const Case& benchmark);

/// Estimates an alignment's peak bytes before its problem is loaded. Node attributes can rule out
/// storing matrices in 16 bits, so a problem that has any is assumed to need full precision.
double expected_memory(const Case& benchmark);

}  // namespace fastalign::bench
