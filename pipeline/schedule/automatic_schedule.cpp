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

/// One run is enough if there are this many anchors and they cover a tenth of the smaller graph.
constexpr size_t kManyAnchors = 500;
/// Once a matching conserves this share of the edges, or their weights correlate this well, another
/// run of a solver has too little to gain.
constexpr double kNearlyAll = 0.99;

// The loss of a run is 1 minus the weighted share of edges that its matching conserves.

/// A rerun with confident matches as further anchors must cut the loss (the share of edge weight
/// not conserved) to this fraction. It commits to pairs that may be wrong, and so lowers the MRR
/// where it gains less.
constexpr double kLossAfterRefinement = 0.97;
/// A later round of refinement is kept if its share of conserved edge weight is this close to the
/// best, which saves recomputing the best plan.
constexpr double kNearTie = 0.002;
/// A run that ignores or dilutes attributes or prior scores must cut the share of edge weight not
/// conserved to this fraction, because the edges alone can often be fitted better than the true
/// matching fits them.
constexpr double kLossWithoutKnowledge = 2.0 / 3;
/// A run that ignores the attributes must also conserve this much more of the edge weight, if its
/// own matches show that the attributes are informative.
constexpr double kGainWithoutKnowledge = 0.05;

/// Returns the stopping rule for a run with many anchors or good attributes. It stops early, since
/// further iterations lower the accuracy on real data.
StoppingRule until_settled(size_t most) {
  return {8, [=](const std::vector<double>& changes) {
            return changes.back() < (changes.size() < 8 ? kSettledChange : kSlowChange) ||
                   changes.size() == most;
          }};
}

/// Returns the stopping rule for a run with few anchors, where a slow change may mean that matches
/// are still spreading outwards from them. `may_search` allows more iterations for a sparse plan
/// with hardly any anchors, which changes much until it finds its first good matches.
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

/// Decides whether to add confident matches as anchors and run again after `last`. `iterations`
/// counts those of `last` and of the runs that it refines.
bool is_worth_refining(const Attempt& last, const Overlap& overlap, double previous_loss,
                       int iterations) {
  const double loss = 1 - overlap.weighted;
  if (overlap.edges >= 0.995 || iterations >= 150) return false;
  // A nearly right plan often improves only in its second round of refinement.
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
    // Where the edges are very noisy, a long run wears away what good attributes had found.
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

  /// Returns true if the run conserves less edge weight than a good plan that used the given
  /// attributes, which it would have to beat by a wide margin.
  bool cannot_displace_attributes(const Attempt& attempt, const Overlap& overlap) const {
    return best_trusts_attributes() && name_of(attempt) != name_of(best_->request.attempt) &&
           best_->overlap.weighted > std::max(0.7, overlap.weighted);
  }

  /// Runs again with `certain` pairs as further anchors, for up to half of the nodes. They come
  /// from an isomorphism and are unambiguous, but the plan scores them low because the iterations
  /// have not reached them from the anchors.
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
    // The weight ascent wins a tie, since its plan is more concentrated.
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
