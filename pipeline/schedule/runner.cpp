#include "pipeline/schedule/runner.hpp"

#include "pipeline/model/exact_align.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "pipeline/model/refinement.hpp"
#include "pipeline/model/sparse_align.hpp"
#include "pipeline/model/storage.hpp"
#include "pipeline/model/weight_ascent.hpp"
#include "pipeline/problem/arcs.hpp"

namespace fastalign {

Runner::Runner(const Problem& problem, const Parameters& parameters,
               const Configuration& configuration, StepClock& clock)
    : problem_(problem),
      parameters_(parameters),
      configuration_(configuration),
      clock_(clock),
      edges_(edges_to_use(problem, parameters.edges)) {
  const bool has_attributes = problem.graph1.attributes.width > 0;
  if (has_attributes) clock.start("attributes", &PhaseSeconds::fixed_cost);
  given_ = fastalign::given_attributes(problem, parameters.standardize);
  if (has_attributes) clock.finish();
}

bool Runner::may_try_directions() const {
  return parameters_.edges == Edges::automatic && parameters_.lambda_r > 0 &&
         edges_ == Edges::undirected && may_be_directed(problem_);
}

void Runner::run(const RunRequest& request, double progress_share) {
  solution_.reset();
  clock_.begin_run(progress_share);
  const ModelInput input{problem_, attributes_for(request.attempt), anchors_of(request), edges_};
  used_ = with_storage_for(input, parameters_, configuration_);
  if (request.attempt.is_weight_ascent) {
    // This solver ends with a very small regularisation ε, at which the rounding errors of 16-bit
    // compression would decide the matches.
    used_.compression = Compression::off;
    solution_ = weight_ascent(input, used_, clock_);
  } else if (configuration_.candidates > 0) {
    require_room(problem_, size_of(input), configuration_);
    solution_ = align_sparse(input, parameters_, configuration_.candidates, request.rule, clock_);
  } else {
    solution_ = align_exact(input, parameters_, used_, request.rule, clock_);
  }
  solution_->plan.set_edges(edges_);
  last_ = request;
  Attempt& attempt = attempts_.emplace_back(request.attempt);
  attempt.edges = edges_;
  attempt.added_anchors = static_cast<Index>(request.added_anchors.size());
  attempt.iterations = static_cast<int>(solution_->changes.size());
}

std::optional<RunRequest> Runner::refinement() {
  clock_.start("refine", &PhaseSeconds::fixed_cost);
  const std::vector<NodePair> sure = surest_pairs(plan(), anchors_of(last_));
  clock_.finish();
  if (sure.empty()) return std::nullopt;
  return refinement_with(sure);
}

RunRequest Runner::refinement_with(const std::vector<NodePair>& pairs) const {
  RunRequest next = last_;
  ++next.attempt.round;
  next.added_anchors.insert(next.added_anchors.end(), pairs.begin(), pairs.end());
  return next;
}

Alignment Runner::finish() {
  clock_.report_done();
  const auto [seconds, steps] = clock_.times();
  return {plan(),
          seconds,
          steps,
          clock_.changes(),
          solution_->classes1,
          solution_->classes2,
          last_.added_anchors,
          attempts_,
          used_.precision,
          used_.compression == Compression::on};
}

std::vector<NodePair> Runner::anchors_of(const RunRequest& request) const {
  std::vector<NodePair> anchors = problem_.anchors;
  anchors.insert(anchors.end(), request.added_anchors.begin(), request.added_anchors.end());
  return distinct(std::move(anchors));
}

const ModelAttributes& Runner::attributes_for(const Attempt& attempt) {
  if (attempt.uses_given_attributes && !attempt.uses_structure) return given_;
  if (made_for_ == name_of(attempt)) return made_;
  made_for_ = name_of(attempt);
  made_ = no_attributes(problem_);
  if (!attempt.uses_structure) return made_;
  clock_.start("attributes", &PhaseSeconds::fixed_cost);
  made_ = attributes_from_structure(problem_);
  if (attempt.uses_given_attributes) made_ = side_by_side(given_, made_);
  clock_.finish();
  return made_;
}

}  // namespace fastalign
