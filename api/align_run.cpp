#include "api/align_run.hpp"

#include "kernels/runtime/region.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/align.hpp"
#include "pipeline/features/model_attributes.hpp"
#include "pipeline/matches/dense_plan.hpp"
#include "pipeline/matches/ties.hpp"
#include "pipeline/model/memory_estimate.hpp"
#include "pipeline/problem/anchors.hpp"
#include "pipeline/problem/holdout.hpp"
#include "pipeline/problem/share_problem.hpp"
#include "pipeline/settings/settings.hpp"
#include "support/arguments.hpp"
#include "support/errors.hpp"
#include "support/system.hpp"

#include <fmt/ranges.h>

#include <algorithm>

namespace fastalign {
namespace {

Parameters overridden_by(const AlignSettings& settings, Parameters parameters) {
  for (const ModelParameter& row : model_parameters()) {
    const auto given = settings.parameters.find(row.name);
    if (given != settings.parameters.end()) row.field.set(parameters, given->second);
  }
  validate(parameters);
  return as_computed(parameters, settings.variant);
}

/// Notes anchors that contradict the true pairs. They are often the sign of swapped columns, or of
/// files from different runs.
void note_contradictions(AlignRun& run) {
  const Problem& problem = run.problem;
  const std::vector<NodePair> truth = distinct(problem.truth);
  const size_t count =
      std::count_if(problem.anchors.begin(), problem.anchors.end(), [&](NodePair anchor) {
        const auto first = std::lower_bound(truth.begin(), truth.end(), NodePair{anchor.node1, 0});
        return first != truth.end() && first->node1 == anchor.node1 &&
               !std::binary_search(first, truth.end(), anchor);
      });
  if (count > 0)
    run.notes.push_back("warning: the true pairs contradict " + counted(count, "anchor"));
}

/// Computes the one-to-one matching again, this time with the anchors that were `hidden` from the
/// alignment in order to test it. Those pairs get a score of 1, since they are known.
std::vector<Match> matching_with(const std::vector<NodePair>& hidden, Problem& problem,
                                 const Plan& plan, const std::array<Twins, 2>& twins) {
  const size_t told = problem.anchors.size();
  problem.anchors.insert(problem.anchors.end(), hidden.begin(), hidden.end());
  std::vector<Match> matching = one_to_one_among_twins(problem, plan, twins);
  problem.anchors.resize(told);
  for (Match& match : matching) {
    if (std::binary_search(hidden.begin(), hidden.end(), NodePair{match.node1, match.node2}))
      match.score = 1;
  }
  return matching;
}

void judge(AlignRun& run, const std::vector<NodePair>& hidden) {
  const AlignSettings& settings = run.settings;
  Problem& problem = run.problem;
  const Plan& plan = run.alignment->plan;
  const std::array<Twins, 2> twins = twins_of_valid(problem, plan.edges());
  run.twins = {twins[0].count(), twins[1].count()};
  // Accuracy is measured on a matching that does not use the anchors held out for testing.
  const bool matches = settings.one_to_one || settings.wants_table;
  const std::vector<Match> blind =
      matches ? one_to_one_among_twins(problem, plan, twins) : std::vector<Match>{};
  run.quality = assess(problem, plan, hidden, settings.one_to_one ? &blind : nullptr);
  run.warnings = warnings_about(problem, run.parameters, *run.alignment, run.quality.marginal_error,
                                matches ? &blind : nullptr);
  run.matching = hidden.empty() || !matches ? blind : matching_with(hidden, problem, plan, twins);
  if (!settings.one_to_one || (settings.min_score == 0 && hidden.empty())) return;

  run.matching = scoring_at_least(settings.min_score, run.matching);
  const std::vector<Match> kept = scoring_at_least(settings.min_score, blind);
  run.quality.matching = assess_matching(problem, run.matching);
  run.quality.matching->accuracy = assess_matching(problem, kept).accuracy;
  if (settings.min_score > 0) run.kept = assess_kept(problem, kept, settings.min_score);
}

}  // namespace

void validate(const AlignSettings& settings) {
  if (settings.one_to_one && settings.top_k > 1) {
    throw InputError(
        fmt::format("{0} does not go with {1} above 1: it gives a node one match, so {1} must be 1",
                    spelled("one_to_one"), spelled("top_k")));
  }
  if (settings.holdout) validate_holdout(*settings.holdout);
  if (!(settings.min_score >= 0 && settings.min_score <= 1)) {
    throw InputError(fmt::format("{} is {:g}, but must be from 0 to 1", spelled("min_score"),
                                 settings.min_score));
  }
  overridden_by(settings, settings.preset ? preset(*settings.preset, 1, 1) : Parameters{});
  validate_settings(settings.variant, settings.top_k);
}

void prepare(AlignRun& run, bool has_anchors) {
  constexpr double kDefaultAnchorRatio = 0.2;
  const AlignSettings& settings = run.settings;
  Problem& problem = run.problem;
  if (settings.anchor_ratio && problem.truth.empty()) {
    throw InputError(spelled("anchor_ratio") + " needs true pairs to draw from: give " +
                     spelled("truth"));
  }
  if (settings.anchor_ratio || (!has_anchors && !problem.truth.empty())) {
    redraw_anchors(problem, settings.anchor_ratio.value_or(kDefaultAnchorRatio), settings.seed);
    run.drew_anchors = true;
  }
  problem.anchors = distinct(problem.anchors);
  note_contradictions(run);
}

void copy_plan_to_host(Alignment& alignment) {
  const DensePlan* dense = alignment.plan.dense();
  if (dense == nullptr || dense->matrix.device() == Device::cpu) return;
  const DenseMatrix matrix = dense->matrix;
  const Region region("copy_plan", Region::Counted::no);
  const double start = steady_seconds();
  alignment.plan = alignment.plan.on_host();
  const std::size_t bytes = DenseMatrix::footprint(matrix.rows(), matrix.cols(), matrix.element());
  alignment.steps.push_back({"copy_plan", steady_seconds() - start, static_cast<double>(bytes)});
}

MatchTable table_of(const AlignRun& run) {
  std::vector<NodePair> known = run.problem.anchors;
  if (const std::optional<HoldoutScores>& holdout = run.quality.holdout)
    known.insert(known.end(), holdout->hidden.begin(), holdout->hidden.end());
  return MatchTable(run.problem, run.alignment->plan, run.matching, known);
}

std::string attributes_in_words(const AlignRun& run) {
  if (aligns_by_structure(run.problem))
    return "no anchors and no attributes: made attributes from structure";
  const std::vector<ColumnEncoding> columns =
      column_encodings(run.problem, run.parameters.standardize);
  std::vector<std::string> changes;
  for (const auto& [encoding, words] :
       {std::pair{ColumnEncoding::standardized, "standardised"},
        std::pair{ColumnEncoding::one_hot, "of whole numbers taken as categories"},
        std::pair{ColumnEncoding::left_out, "left out as constant"}}) {
    const size_t count = std::count(columns.begin(), columns.end(), encoding);
    if (count > 0) changes.push_back(counted(count, "attribute") + ' ' + words);
  }
  return fmt::to_string(fmt::join(changes, ", "));
}

void solve(AlignRun& run, const Observer& observer) {
  AlignSettings& settings = run.settings;
  Problem& problem = run.problem;
  std::vector<NodePair> hidden;
  if (settings.holdout && this_rank(settings.variant.network) == 0)
    hidden = hold_out(problem, *settings.holdout, settings.seed);
  share_problem(settings.variant.network, problem);
  broadcast(settings.variant.network, hidden);
  // The thread count cannot change once the runtime has started. The problem is validated first, so
  // that a call with invalid input leaves a later call free to choose the count.
  validate(problem);
  start_runtime(settings.threads);
  settings.threads = thread_count();

  run.parameters =
      overridden_by(settings, settings.preset ? parameters_for(problem, *settings.preset)
                                              : parameters_for(problem));
  Variant& variant = settings.variant;
  run.tuning = choose_tuning(variant, size_of_graphs(problem), settings.threads);
  variant.tuning = run.tuning.tuning;
  const Traffic before = traffic_so_far(settings.variant.network);
  run.alignment = align(problem, run.parameters, variant, observer);
  run.traffic = traffic_since(settings.variant.network, before);

  judge(run, hidden);
  if (const std::string words = attributes_in_words(run); !words.empty())
    run.notes.push_back(words);
  if (run.alignment->precision != variant.precision) {
    run.caveats.emplace_back(
        "the matrices were stored in f32: on a small problem with attributes, 16 bits could change "
        "matches");
  }
  if (run.alignment->precision == Precision::mixed && run.parameters.damping >= 0.9) {
    run.caveats.emplace_back(
        "16 bits round away the small updates that this damping makes: use f32");
  }
}

}  // namespace fastalign
