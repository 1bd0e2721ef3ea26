#pragma once

#include "pipeline/model/iterations.hpp"
#include "pipeline/model/model_input.hpp"

#include <optional>
#include <vector>

namespace fastalign {

/// Everything that one run depends on. Runs repeat bit for bit, so a plan that was freed can be
/// recomputed from this.
struct RunRequest {
  Attempt attempt;
  StoppingRule rule{};
  std::vector<NodePair> added_anchors{};
};

/// Runs the solvers on one valid problem, and holds only the latest plan.
class Runner {
 public:
  Runner(const Problem& problem, const Parameters& parameters, const Configuration& configuration,
         StepClock& clock);

  const Problem& problem() const { return problem_; }
  const Configuration& configuration() const { return configuration_; }
  const ModelAttributes& given_attributes() const { return given_; }
  StepClock& clock() { return clock_; }
  const RunRequest& last_request() const { return last_; }

  /// Returns whether the following solver runs take the edges as undirected, directed or typed.
  Edges edges() const { return edges_; }
  void use_edges(Edges edges) { edges_ = edges; }
  /// Returns true if the graphs may be aligned again as directed: they are being taken as
  /// undirected, but neither the user nor the input says that they are.
  bool may_try_directions() const;

  /// Frees the last plan and runs a solver to compute another. In progress reports, the run takes
  /// up `progress_share` of what remains. Throws an InputError if it would not fit in memory.
  void run(const RunRequest& request, double progress_share);

  const Plan& plan() const { return solution_->plan; }
  Attempt& last_attempt() { return attempts_.back(); }

  /// Returns a request that repeats the last run with its confident matches as further anchors, or
  /// nothing if it has no new ones.
  std::optional<RunRequest> refinement();

  /// Returns a request that repeats the last run with `pairs` as further anchors.
  RunRequest refinement_with(const std::vector<NodePair>& pairs) const;

  Alignment finish();

 private:
  std::vector<NodePair> anchors_of(const RunRequest& request) const;
  const ModelAttributes& attributes_for(const Attempt& attempt);

  const Problem& problem_;
  const Parameters& parameters_;
  const Configuration& configuration_;
  StepClock& clock_;
  Edges edges_;
  ModelAttributes given_;
  /// `made_` caches the node attributes that were last computed for a solver run. `made_for_` is
  /// the cache key, which says what they were computed from, such as "attributes and structure".
  ModelAttributes made_;
  std::string made_for_;
  RunRequest last_;
  Configuration used_;  ///< the configuration of the last run
  std::optional<Solution> solution_;
  std::vector<Attempt> attempts_;
};

}  // namespace fastalign
