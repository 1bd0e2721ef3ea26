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

/// Names a problem: a dataset of the catalogue, the noisy pair of a generated graph, or the user's
/// own graphs.
struct ProblemSource {
  std::string dataset;
  std::string graph;  ///< one of graph_families()
  Index size = 0;
  double degree = 0;
  std::uint64_t seed = 0;
  OwnProblem own{};

  bool is_own() const { return !own.name.empty(); }
  bool is_generated() const { return dataset.empty() && !is_own(); }
};

inline constexpr const char* kIndependent = "er-independent";
std::vector<std::string> graph_families();

Problem load_problem(const ProblemSource& source);

/// Returns the problem's size without loading it, so the counts of non-zeros are approximate.
ProblemSize expected_size(const ProblemSource& source);

bool depends_on_seed(const ProblemSource& source);

/// Returns the problem's label for tables and figures, which says so if the dataset is a stand-in
/// for one of the paper's.
std::string label_of(const ProblemSource& source);

/// Says how a case is timed. An alignment is one iteration, so only `repetitions` applies to it.
struct Timing {
  int repetitions = 1;
  double min_seconds = 0;       ///< the minimum duration of a repetition
  std::int64_t iterations = 0;  ///< a fixed count that replaces `min_seconds`, if positive
  double warm_up_seconds = 0;   ///< the warm-up time, in addition to one untimed run
  bool checked_before = false;  ///< true if an earlier process did the reference check
};

/// Formats a repetition's length as --benchmark_min_time does, such as 0.2s or 20x.
std::string min_time_of(const Timing& timing);

/// Describes one benchmark as it was requested.
struct Case {
  std::string kernel;  ///< the kernel to time, or empty for a whole alignment
  std::string method;  ///< the aligner; empty for FastAlign, except in comparisons with others
  std::string preset;  ///< the preset of our parameters, or empty for the defaults
  Schedule schedule = Schedule::fixed;
  std::map<std::string, std::string>
      parameters;  ///< the other model_parameters() that were set, by name
  ProblemSource problem;
  bool reorders = true;  ///< whether a kernel's sparse matrices are reordered as in an alignment
  Index width = 0;       ///< the value of Workload::width
  Variant variant;
  std::set<std::string> idle_axes;  ///< the kernel_axes() that do not affect this case
  /// Says where the tuning came from, if an earlier process chose it and set it in `variant`.
  std::string tuning_source;
  int ranks = 1;
  int threads = 1;  ///< the number of threads per rank

  Timing timing;
  Caps caps;
  PeerCall peer;
  std::vector<std::string> suites;
  std::vector<std::string> studies;
  /// True if it tests a claim of the paper, and so runs first under a time budget.
  bool settles_claim = false;
  int index = 0;  ///< the position among the cases of all shards

  bool is_alignment() const { return kernel.empty(); }
  bool is_peer() const { return !method.empty() && method != kOurMethod; }
  bool is_in(std::string_view study) const;
  /// Resets the axis to its default, and drops it from the case's name.
  void leave_out(const std::string& axis);
};

struct CaseAxis {
  std::string name;
  std::string value;
  bool is_number = false;
};

/// Returns the case's axes in the order in which its name lists them.
std::vector<CaseAxis> axes_of(const Case& benchmark);

/// These kernel_axes() apply to every aligner. our_own_axes() returns the rest.
inline constexpr std::array kCommonAxes{"device", "precision"};
std::vector<const Axis*> our_own_axes();

/// Returns the label that one of kernel_axes() has in a case's name.
inline std::string label_of(const Axis& axis) {
  return axis.label.empty() ? axis.name : axis.label;
}

std::string name_of(const Case& benchmark);

/// Returns the case's Configuration, with the default Tuning wherever the case says `auto`.
Configuration configuration_of(const Case& benchmark);

/// Returns the case's preset with the case's own parameters applied. Throws an InputError if they
/// conflict.
Parameters parameters_of(const Case& benchmark, const Problem& problem);

/// Returns the operands for a kernel's case.
Workload workload_of(const Case& benchmark, const Problem& problem);

/// Lists the kernels that can be benchmarked. This is kernel_registry(), except in tests of the
/// harness itself.
using Kernels = std::vector<KernelEntry>;

/// Returns the memory limit to plan with, for a device that is present. It does not query a GPU's
/// free memory, since the query would take some of it from the workers.
MemoryLimit memory_to_plan_for(Device device);

/// Returns why the case cannot run on this machine, as far as is known without loading its problem,
/// or an empty string.
std::string why_skipped(const Case& benchmark, const Kernels& kernels);

/// Returns true if the case is an alignment that is compressed, unless its attributes rule that
/// out.
bool is_compressed(const Case& benchmark);

/// Estimates an alignment's peak bytes before its problem is loaded. The attributes are unknown
/// then, so a problem that has any counts as uncompressed.
double expected_memory(const Case& benchmark);

}  // namespace fastalign::bench
