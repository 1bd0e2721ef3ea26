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

/// The time of each phase in seconds, without the time spent in the Observer.
struct PhaseSeconds {
  double total = 0;       ///< the time from graphs in memory to the final plan, over all phases
  double fixed_cost = 0;  ///< the time of phase 1, including reordering and allocation
  double cost_update = 0;
  double sinkhorn = 0;  ///< the Sinkhorn iterations and the plan update
};

/// The totals for one step of a phase, summed over all the times that it ran.
struct Step {
  std::string name;  ///< order, positions, node_cost, propagate, cost_update, sinkhorn, ...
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
  /// True for the weight ascent, a solver that matches edges by weight and ignores attributes, and
  /// false for the paper's model.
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

/// Names the information that the attempt used, such as "attributes and structure".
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
  /// How the matrices of the last run were stored, which docs/model.md explains.
  Precision precision = Precision::f32;
  bool is_compressed = false;
};

/// Aligns the two graphs with the model of docs/model.md or, with Configuration::candidates, the
/// approximation of docs/sparse.md. Throws an InputError for an invalid problem, parameters or
/// configuration, and, before allocating, for a problem that needs more memory than is available.
/// The times, the steps and the iterations cover all runs of the solvers.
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
