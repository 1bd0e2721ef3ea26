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

/// A dataset of the catalogue, the noisy pair of a generated graph, or the user's own.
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

/// Without loading, so the non-zeros are approximate.
ProblemSize expected_size(const ProblemSource& source);

bool depends_on_seed(const ProblemSource& source);

/// For tables and figures. It names a stand-in as one.
std::string label_of(const ProblemSource& source);

/// How a case is timed. An alignment is one iteration, so only `repetitions` applies to it.
struct Timing {
  int repetitions = 1;
  double min_seconds = 0;       ///< of a repetition
  std::int64_t iterations = 0;  ///< if positive, in place of `min_seconds`
  double warm_up_seconds = 0;   ///< after the one untimed run that there always is
  bool checked_before = false;  ///< against the reference, by an earlier process
};

/// As --benchmark_min_time spells it, such as 0.2s or 20x.
std::string min_time_of(const Timing& timing);

/// One benchmark, as it was asked for.
struct Case {
  std::string kernel;  ///< empty for a whole alignment
  std::string method;  ///< empty for ours, but in the peers study
  std::string preset;  ///< of our parameters; empty for the defaults
  Schedule schedule = Schedule::fixed;
  std::map<std::string, std::string>
      parameters;  ///< the others of model_parameters() that were set
  ProblemSource problem;
  bool reorders = true;  ///< whether a kernel's sparse matrices are in the aligner's order
  Index width = 0;       ///< as in Workload
  Variant variant;
  std::set<std::string> idle_axes;  ///< those of kernel_axes() that make no difference to it
  /// Set once an earlier process has chosen the tuning, which the variant then spells out.
  std::string tuning_source;
  int ranks = 1;
  int threads = 1;  ///< of each rank

  Timing timing;
  Caps caps;
  PeerCall peer;
  std::vector<std::string> suites;
  std::vector<std::string> studies;
  bool settles_claim = false;  ///< of the paper, so that a budget takes it first
  int index = 0;               ///< among the cases of all shards

  bool is_alignment() const { return kernel.empty(); }
  bool is_peer() const { return !method.empty() && method != kOurMethod; }
  bool is_in(std::string_view study) const;
  /// Back to its default, and out of the name.
  void leave_out(const std::string& axis);
};

struct CaseAxis {
  std::string name;
  std::string value;
  bool is_number = false;
};

/// In the order of the case's name.
std::vector<CaseAxis> axes_of(const Case& benchmark);

/// Of kernel_axes(), those that every aligner has, and the rest.
inline constexpr std::array kCommonAxes{"device", "precision"};
std::vector<const Axis*> our_own_axes();

/// How a case names one of kernel_axes().
inline std::string label_of(const Axis& axis) {
  return axis.label.empty() ? axis.name : axis.label;
}

std::string name_of(const Case& benchmark);

/// With the default Tuning for `auto`.
Configuration configuration_of(const Case& benchmark);

/// Its preset with the parameters that it sets. Throws an InputError if they do not go together.
Parameters parameters_of(const Case& benchmark, const Problem& problem);

/// What a kernel's case runs on.
Workload workload_of(const Case& benchmark, const Problem& problem);

/// The kernels that can be benchmarked: kernel_registry(), but for tests of the harness itself.
using Kernels = std::vector<KernelEntry>;

/// For a device that is present. Asking what is free on a GPU would take some from the workers.
MemoryLimit memory_to_plan_for(Device device);

/// Why the case cannot run here, as far as is known without loading its problem; or nothing.
std::string why_skipped(const Case& benchmark, const Kernels& kernels);

}  // namespace fastalign::bench
