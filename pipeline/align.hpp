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

/// Seconds, without the time spent in the Observer.
struct PhaseSeconds {
  double total = 0;       ///< from graphs in memory to the final plan: the sum of the three below
  double fixed_cost = 0;  ///< with reordering and allocation
  double cost_update = 0;
  double sinkhorn = 0;  ///< with the plan update
};

/// A part of a phase, over all the times that it ran.
struct Step {
  std::string name;  ///< order, positions, node_cost, propagate, cost_update, sinkhorn, ...
  double seconds = 0;
  double bytes = 0;  ///< the least memory traffic that it needs
  double flops = 0;
};

struct Progress {
  std::string_view step;
  double fraction = 0;  ///< of the whole alignment, roughly by time
};

/// Called on the calling thread. An exception from either stops the alignment and passes through.
struct Observer {
  std::function<void(const Progress&)> on_progress;
  /// After each outer iteration, counted from 1, with the L1 change of the plan. The plan is valid
  /// during the call alone.
  std::function<void(int iteration, double change, const Plan& plan)> on_iteration;
};

/// One run of a solver.
struct Attempt {
  /// The ascent goes by the edges' weights and the anchors. The others are runs of the model.
  bool is_weight_ascent = false;
  bool uses_given_attributes = false;
  bool uses_structure = false;
  int round = 0;  ///< of refinement, where 0 is none
  Index added_anchors = 0;
  int iterations = 0;
  /// The weighted edges that its one-to-one matching conserves, as a share of the most that any
  /// could. It is measured only where there is a choice to make.
  std::optional<double> overlap{};
  Edges edges = Edges::undirected;
};

/// What the attempt went by, such as "attributes and structure".
std::string name_of(const Attempt& attempt);

struct Alignment {
  Plan plan;
  PhaseSeconds seconds;
  std::vector<Step> steps;
  std::vector<double> changes;  ///< the L1 change of the plan in each outer iteration that ran
  /// How many classes of nodes each graph has, or zero if they were not looked for.
  Index classes1 = 0;
  Index classes2 = 0;
  std::vector<NodePair> added_anchors{};  ///< by refinement, for this plan
  /// Every run, in order. The plan is the last one's, which may repeat a better, earlier run.
  std::vector<Attempt> attempts{};
};

/// Computes the model of docs/model.md or, with Configuration::candidates, the approximation of
/// docs/sparse.md. Throws an InputError for an invalid problem, parameters or configuration, and,
/// before allocating, for a problem that needs more memory than is available. The times, the steps
/// and the iterations are those of all attempts.
Alignment align(const Problem& problem, const Parameters& parameters = {},
                const Configuration& configuration = {}, const Observer& observer = {});

/// Returns sentences on the signs that an answer is weak, each of which begins with "warning: ".
/// `error` is marginal_error() of the plan, and `matching` its one_to_one_matching() or null. Every
/// rank calls it.
std::vector<std::string> warnings_about(const Problem& problem, const Parameters& parameters,
                                        const Alignment& alignment, const MarginalError& error,
                                        const std::vector<Match>* matching = nullptr);

/// All that the memory of an alignment depends on.
struct ProblemSize {
  Index nodes1 = 0;
  Index nodes2 = 0;
  Offset nonzeros1 = 0;  ///< of the adjacency matrix: about twice the edges
  Offset nonzeros2 = 0;
  Index anchors = 0;
  Index attribute_width = 0;
  Offset prior_scores = 0;
  double attribute_density = 1;  ///< the share of the attributes that are not zero
};

ProblemSize size_of(const Problem& problem);

/// The same with classes in place of nodes, where the configuration uses them. It finds them.
ProblemSize solved_size(const Problem& problem, const Configuration& configuration);

/// The most that align() allocates at once, in bytes. Starts nothing.
double estimate_memory(const ProblemSize& size, const Configuration& configuration, int threads);

}  // namespace fastalign
#pragma GCC visibility pop
