#include <fastalign/tuning/align_run.hpp>

#include <fastalign/kernels/base/arguments.hpp>
#include <fastalign/kernels/base/errors.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/pipeline/problem/anchors.hpp>
#include <fastalign/pipeline/problem/holdout.hpp>
#include <fastalign/pipeline/problem/share_problem.hpp>
#include <fastalign/pipeline/settings/settings.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace fastalign {
namespace {

/// A preset may depend on the graphs' sizes.
Parameters parameters_for(const AlignSettings& settings, Index nodes1, Index nodes2) {
  Parameters parameters = preset(settings.preset, nodes1, nodes2);
  for (const ModelParameter& row : model_parameters()) {
    const auto given = settings.parameters.find(row.name);
    if (given != settings.parameters.end()) row.field.set(parameters, given->second);
  }
  validate(parameters);
  return as_computed(parameters, settings.variant);
}

/// Often the sign of swapped columns, or of files from different runs.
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

}  // namespace

void validate(const AlignSettings& settings) {
  if (settings.one_to_one && settings.top_k > 1) {
    throw InputError(
        fmt::format("{0} does not go with {1} above 1: it gives a node one match, so {1} must be 1",
                    spelled("one_to_one"), spelled("top_k")));
  }
  if (settings.holdout) validate_holdout(*settings.holdout);
  parameters_for(settings, 1, 1);
  validate_settings(settings.variant, settings.variant.given_width(), settings.top_k);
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
    // Some bundles keep their anchors out of the true pairs.
    problem.truth.insert(problem.truth.end(), problem.anchors.begin(), problem.anchors.end());
    problem.anchors = draw_anchors(
        problem.truth, settings.anchor_ratio.value_or(kDefaultAnchorRatio), settings.seed);
    run.drew_anchors = true;
  }
  problem.anchors = distinct(problem.anchors);
  note_contradictions(run);
}

void solve(AlignRun& run, const Observer& observer) {
  AlignSettings& settings = run.settings;
  Problem& problem = run.problem;
  std::vector<NodePair> hidden;
  if (settings.holdout && this_rank() == 0)
    hidden = hold_out(problem, *settings.holdout, settings.seed);
  share_problem(problem);
  broadcast(hidden);
  // Before the runtime starts, so that a call that is refused does not fix the thread count.
  validate(problem);
  start_runtime(settings.threads);
  settings.threads = thread_count();

  run.parameters = parameters_for(settings, problem.graph1.nodes(), problem.graph2.nodes());
  Variant& variant = settings.variant;
  run.tuning = choose_tuning(variant.given_width(), size_of(problem), variant, settings.threads);
  variant.tuning = run.tuning.tuning;
  const Traffic before = traffic_so_far();
  run.alignment = align(problem, run.parameters, variant, observer);
  run.traffic = traffic_since(before);

  if (settings.one_to_one) run.matching = one_to_one(run.alignment->plan, problem.anchors);
  run.quality =
      assess(problem, run.alignment->plan, hidden, settings.one_to_one ? &run.matching : nullptr);
  if (variant.precision == Precision::mixed && run.parameters.damping >= 0.9) {
    run.caveats.emplace_back(
        "16 bits round away the small updates that this damping makes: use f32");
  }
}

}  // namespace fastalign
