#include "pipeline/schedule/schedules.hpp"

#include "pipeline/schedule/attribute_evidence.hpp"
#include "pipeline/schedule/directions.hpp"
#include "pipeline/schedule/overlap.hpp"
#include "support/errors.hpp"
#include "support/random.hpp"

#include <algorithm>

namespace fastalign {
namespace {

// The stopping rules compare these thresholds with the plan's L1 change in one iteration.
constexpr double kStoppedChange = 0.0015;
constexpr double kSettledChange = 0.005;
constexpr double kSlowChange = 0.05;

/// With this many anchors, if they also cover a tenth of the smaller graph, the solver is not rerun
/// with its confident matches as further anchors.
constexpr size_t kManyAnchors = 500;
/// Once a matching conserves this share of the edges, or their weights correlate this well, another
/// run of a solver has too little to gain.
constexpr double kNearlyAll = 0.99;

// Solver runs are compared by their "loss": the fraction of the edge weight that a run's one-to-one
// matching fails to map onto edges of the other graph.

/// A rerun with confident matches as further anchors counts as better only if it cuts the loss (the
/// share of edge weight not conserved) to this fraction of the previous loss. Some added anchors
/// may be wrong, so a rerun that gains less tends to lower the MRR.
constexpr double kLossAfterRefinement = 0.97;
/// When the solver is rerun repeatedly with more anchors, the latest plan is kept if its share of
/// conserved edge weight is this close to the best. Only the latest plan is in memory, so going
/// back to the best would take another run.
constexpr double kNearTie = 0.002;
/// A run that ignores the user's attributes or prior scores, or mixes in structural attributes,
/// replaces the best run only if its unconserved edge weight is under this fraction of that run's.
/// The margin is wide because a wrong matching can often conserve more edges than the true one.
constexpr double kLossWithoutKnowledge = 2.0 / 3;
/// To replace a run that used the attributes, a run that ignores them must also conserve this much
/// more of the total edge weight, if the nodes that it matches do have similar attributes.
constexpr double kGainWithoutKnowledge = 0.05;

/// Returns the stopping rule for a run with many anchors or good attributes. It stops early, since
/// further iterations lower the accuracy on real data.
StoppingRule until_settled(size_t most) {
  return {8, [=](const std::vector<double>& changes) {
            return changes.back() < (changes.size() < 8 ? kSettledChange : kSlowChange) ||
                   changes.size() == most;
          }};
}

/// Returns the stopping rule for a run with few anchors. It waits longer, since the plan changes
/// slowly while correct matches are still spreading outwards from the anchors. `may_search` allows
/// further iterations while the plan still changes a lot, as a sparse plan with hardly any anchors
/// does until it finds its first good matches.
StoppingRule while_spreading(bool may_search) {
  constexpr double kSearchingChange = 0.3;
  return {30, [=](const std::vector<double>& changes) {
            const size_t done = changes.size();
            if (done < 30) return changes.back() < kStoppedChange;
            const bool is_gathering_pace = changes.back() > 1.2 * changes[done - 4];
            const bool is_searching = may_search && done < 60 && changes.back() > kSearchingChange;
            return !(is_gathering_pace || is_searching) || done == 100;
          }};
}

/// Decides whether to run the solver again, with the confident matches of the `last` run as further
/// anchors. `iterations` is the total of outer iterations in that run and those it was built on.
bool is_worth_refining(const Attempt& last, const Overlap& overlap, double previous_loss,
                       int iterations) {
  const double loss = 1 - overlap.weighted;
  if (overlap.edges >= 0.995 || iterations >= 150) return false;
  // One rerun with added anchors is always tried. A nearly correct plan gets a second, since it
  // often improves only then.
  if (last.round == 0 || (last.round == 1 && loss < 0.05)) return true;
  return loss < (iterations < 60 ? kLossAfterRefinement : 0.85) * previous_loss;
}

bool is_blurred(const Overlap& overlap) {
  return 50 * overlap.unsure_pairs.size() > overlap.pairs.size();
}

Attempt model_with(bool given_attributes, bool structure) {
  return {false, given_attributes, structure};
}

class AutomaticSchedule {
 public:
  explicit AutomaticSchedule(Runner& runner) : runner_(runner) {}

  void follow() {
    const std::vector<Attempt> attempts = model_attempts();
    const bool tries_weights = runner_.configuration().candidates == 0 && weights_vary(problem_);
    if (attempts.size() == 1 && !refines() && !tries_weights) {
      runner_.run({attempts[0], rule_for(attempts[0])}, 1);
      return;
    }
    for (const Attempt& attempt : attempts) {
      if (!conserves_nearly_all()) run_with_refinement(attempt);
    }
    if (tries_weights && !has_matched_weights()) run_and_judge({{true}});
    // The best plan is recomputed, since keeping it beside the later ones would have taken one more
    // dense matrix.
    if (!best_is_latest_) {
      runner_.run(best_->request, 1);
      runner_.last_attempt().overlap = best_->overlap.weighted;
    }
  }

 private:
  struct Result {
    RunRequest request;
    Overlap overlap;
  };

  bool is_a_tenth(size_t anchors) const {
    return 10 * anchors >=
           static_cast<size_t>(std::min(problem_.graph1.nodes(), problem_.graph2.nodes()));
  }
  bool refines() const { return !is_a_tenth(anchors_.size()) || anchors_.size() < kManyAnchors; }
  bool conserves_nearly_all() const { return best_ && best_->overlap.edges >= kNearlyAll; }
  bool best_trusts_attributes() const {
    return best_->request.attempt.uses_given_attributes && evidence_ != AttributeEvidence::weak;
  }
  bool has_matched_weights() const {
    return conserves_nearly_all() && best_->overlap.weight_correlation >= kNearlyAll &&
           !is_blurred(best_->overlap);
  }

  /// Returns the sets of attributes to try, with the likeliest to succeed first.
  std::vector<Attempt> model_attempts() const {
    if (evidence_ == AttributeEvidence::strong) return {model_with(true, false)};
    std::vector<Attempt> attempts;
    if (evidence_ == AttributeEvidence::unknown)
      attempts = {model_with(true, false), model_with(true, true)};
    if (is_a_tenth(anchors_.size())) attempts.push_back(model_with(false, false));
    if (refines()) attempts.push_back(model_with(false, true));
    if (!is_a_tenth(anchors_.size()) && !anchors_.empty())
      attempts.push_back(model_with(false, false));
    if (evidence_ == AttributeEvidence::weak) attempts.push_back(model_with(true, true));
    return attempts;
  }

  StoppingRule rule_for(const Attempt& attempt) const {
    // A first run on the user's attributes alone gets at most 10 iterations. If the edges are very
    // noisy, more iterations would undo correct matches that the attributes had found.
    if (attempt.uses_given_attributes && !attempt.uses_structure && attempt.round == 0)
      return until_settled(10);
    const bool is_well_informed =
        is_a_tenth(anchors_.size()) || evidence_ == AttributeEvidence::strong;
    const bool may_search =
        runner_.configuration().candidates > 0 && !is_a_tenth(10 * anchors_.size());
    return is_well_informed ? until_settled(30) : while_spreading(may_search);
  }

  void run_with_refinement(const Attempt& attempt) {
    double previous_loss = 1;
    int iterations = 0;
    for (std::optional<RunRequest> request = RunRequest{attempt}; request;
         request = runner_.refinement()) {
      request->rule = rule_for(request->attempt);
      const std::optional<Overlap> overlap = run_and_judge(*request);
      if (!overlap || !refines()) return;
      if (overlap->is_isomorphism && is_blurred(*overlap))
        return complete_isomorphism(overlap->unsure_pairs);
      if (cannot_displace_attributes(attempt, *overlap)) return;
      iterations += runner_.last_attempt().iterations;
      if (!is_worth_refining(request->attempt, *overlap, previous_loss, iterations)) return;
      previous_loss = 1 - overlap->weighted;
    }
  }

  /// Returns true if this run is not worth improving: the best run so far used the user's
  /// attributes and conserves more of the edge weight (over 70%), and this run, which used other
  /// information, would have to beat it by a wide margin.
  bool cannot_displace_attributes(const Attempt& attempt, const Overlap& overlap) const {
    return best_trusts_attributes() && name_of(attempt) != name_of(best_->request.attempt) &&
           best_->overlap.weighted > std::max(0.7, overlap.weighted);
  }

  /// Reruns the solver with the `certain` pairs as further anchors, for up to half of the nodes. It
  /// is called when the matching is already an isomorphism, but the plan gives these unambiguous
  /// pairs low scores because they are too many hops from the anchors.
  void complete_isomorphism(std::vector<NodePair> certain) {
    Random(0).shuffle(certain);
    certain.resize(std::min<size_t>(certain.size(), problem_.graph1.nodes() / 2));
    run_and_judge(runner_.refinement_with(certain));
  }

  /// Runs a solver, measures the edges that it conserves, and records it if it is the best so far.
  /// Returns nothing if the run does not fit in memory, which is an error only for the first run.
  std::optional<Overlap> run_and_judge(const RunRequest& request) {
    constexpr double kProgressShare = 0.3;
    best_is_latest_ = false;
    try {
      runner_.run(request, kProgressShare);
    } catch (const InputError&) {
      if (!best_) throw;
      return std::nullopt;
    }
    runner_.clock().start("overlap", &PhaseSeconds::fixed_cost);
    if (!meter_) meter_.emplace(problem_, runner_.edges());
    const Result result{request, meter_->of(runner_.plan())};
    runner_.last_attempt().overlap = result.overlap.weighted;
    runner_.clock().finish();
    best_is_latest_ = !best_ || replaces_best(result);
    if (best_is_latest_) best_ = result;
    return result.overlap;
  }

  bool replaces_best(const Result& result) const {
    const Attempt& held = best_->request.attempt;
    const Attempt& rival = result.request.attempt;
    const double loss = 1 - result.overlap.weighted;
    const double held_loss = 1 - best_->overlap.weighted;
    const bool trusts_attributes = best_trusts_attributes();
    if (trusts_attributes && !result.overlap.beats_chance) return false;
    const bool ignores_knowledge = (trusts_attributes && !rival.uses_given_attributes) ||
                                   (rival.is_weight_ascent && relative_prior(problem_).rows > 0);
    if (ignores_knowledge) {
      const bool attributes_agree =
          held.uses_given_attributes &&
          attribute_evidence(runner_.given_attributes(), result.overlap.pairs) !=
              AttributeEvidence::weak;
      return loss < kLossWithoutKnowledge * held_loss &&
             (!attributes_agree || loss < held_loss - kGainWithoutKnowledge);
    }
    // The solver that matches edges by weight wins a tie with the best run so far, since its plan
    // concentrates more of the mass on the matches.
    if (rival.is_weight_ascent) return loss <= held_loss;
    if (name_of(rival) != name_of(held)) {
      const bool dilutes_attributes = held.uses_given_attributes && rival.uses_given_attributes;
      return loss < (dilutes_attributes ? kLossWithoutKnowledge : 1) * held_loss;
    }
    if (held.round > 0 || held_loss < kNearTie) return loss < held_loss + kNearTie;
    return loss < kLossAfterRefinement * held_loss;
  }

  Runner& runner_;
  const Problem& problem_ = runner_.problem();
  std::vector<NodePair> anchors_ = distinct(problem_.anchors);
  /// How informative the attributes are, or empty for a problem without attributes.
  std::optional<AttributeEvidence> evidence_ =
      runner_.given_attributes()[0].cols > 0
          ? std::optional(attribute_evidence(runner_.given_attributes(), anchors_))
          : std::nullopt;
  std::optional<OverlapMeter> meter_;
  std::optional<Result> best_;
  bool best_is_latest_ = false;
};

}  // namespace

void follow_automatic_schedule(Runner& runner) {
  AutomaticSchedule(runner).follow();
  if (runner.may_try_directions())
    try_directions(runner, [&] { AutomaticSchedule(runner).follow(); });
}

}  // namespace fastalign
