#pragma once

#include "kernels/runtime/configuration.hpp"
#include "pipeline/matches/matching.hpp"
#include "pipeline/metrics/metrics.hpp"
#include "pipeline/problem/problem.hpp"
#include "pipeline/settings/parameters.hpp"

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

/// The time of each phase in seconds, without the time spent in the caller's progress callbacks.
struct PhaseSeconds {
  double total = 0;       ///< the time from graphs in memory to the final plan, over all phases
  double fixed_cost = 0;  ///< the time of phase 1, including reordering and allocation
  double cost_update = 0;
  double sinkhorn = 0;  ///< the Sinkhorn iterations and the plan update
};

/// The totals for one step of a phase, summed over all the times that it ran.
struct Step {
  std::string name;  ///< the step's name, such as "node_cost", "cost_update" or "sinkhorn"
  double seconds = 0;
  double bytes = 0;  ///< the least memory traffic that the step needs
  double flops = 0;
};

struct Progress {
  std::string_view step;
  double fraction = 0;  ///< the share of the alignment that is done, roughly by time
};

/// Callbacks that run on the thread that called align(). An exception from either stops the
/// alignment and propagates to the caller.
struct Observer {
  std::function<void(const Progress&)> on_progress;
  /// Is called after each outer iteration, counted from 1, with the L1 change of the plan. The plan
  /// is valid only during the call.
  std::function<void(int iteration, double change, const Plan& plan)> on_iteration;
};

/// One run of a solver. An alignment may make several, with different attributes or anchors.
struct Attempt {
  /// True if the run used the "weight ascent", an alternative solver that maps edges onto edges of
  /// similar weight and ignores attributes. False if it used the paper's algorithm.
  bool is_weight_ascent = false;
  bool uses_given_attributes = false;
  bool uses_structure = false;
  /// How many times the run was refined by adding confident matches as anchors.
  int round = 0;
  Index added_anchors = 0;
  int iterations = 0;
  /// The weight of the edges that the run's one-to-one matching conserves, as a share of the most
  /// that any matching could. It is measured only when there are runs to choose between.
  std::optional<double> overlap{};
  Edges edges = Edges::undirected;
};

/// Names the information that a solver run used, such as "attributes and structure".
std::string name_of(const Attempt& attempt);

struct Alignment {
  Plan plan;
  PhaseSeconds seconds;
  std::vector<Step> steps;
  std::vector<double> changes;  ///< the L1 change of the plan in each outer iteration that ran
  /// The number of classes of indistinguishable nodes in each graph, or zero if such nodes were not
  /// merged.
  Index classes1 = 0;
  Index classes2 = 0;
  /// The confident matches that were added as anchors to compute this plan.
  std::vector<NodePair> added_anchors{};
  /// Every run of a solver, in order. The plan comes from the last, which may be a repeat of an
  /// earlier run that was the best.
  std::vector<Attempt> attempts{};
  /// The precision in which the last solver run stored its dense matrices, and whether it
  /// compressed some of them to 16 bits (docs/model.md).
  Precision precision = Precision::f32;
  bool is_compressed = false;
};

/// Aligns the two graphs with the dense algorithm of docs/model.md or, if Configuration::candidates
/// is set, with the sparse approximation of docs/sparse.md. It may run a solver several times, and
/// the result's timings and iterations cover all the runs. Throws an InputError for an invalid
/// problem, parameters or configuration, and, before allocating, for a problem that needs more
/// memory than is available.
Alignment align(const Problem& problem, const Parameters& parameters = {},
                const Configuration& configuration = {}, const Observer& observer = {});

/// Returns a sentence, beginning with "warning: ", for each sign that the alignment is poor.
/// `error` is marginal_error() of the plan, and `matching` is its one_to_one_matching() or null.
/// Every rank must call it.
std::vector<std::string> warnings_about(const Problem& problem, const Parameters& parameters,
                                        const Alignment& alignment, const MarginalError& error,
                                        const std::vector<Match>* matching = nullptr);

/// The sizes that determine how much memory an alignment needs.
struct ProblemSize {
  Index nodes1 = 0;
  Index nodes2 = 0;
  Offset nonzeros1 = 0;  ///< the non-zeros of the adjacency matrix: about twice the edges
  Offset nonzeros2 = 0;
  Index anchors = 0;
  Index attribute_width = 0;
  Offset prior_scores = 0;
  double attribute_density = 1;  ///< the share of the attributes that are not zero
};

ProblemSize size_of(const Problem& problem);

/// Returns the problem's size, with each class of indistinguishable nodes counted as one node if
/// the configuration merges them. It has to find the classes to do so.
ProblemSize solved_size(const Problem& problem, const Configuration& configuration);

/// Returns the most bytes that align() holds at once. It starts no threads and no device.
double estimate_memory(const ProblemSize& size, const Configuration& configuration, int threads);

}  // namespace fastalign
#pragma GCC visibility pop
