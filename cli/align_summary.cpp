#include "cli/align_request.hpp"

#include "experiments/bench/cases/job_network.hpp"
#include "kernels/operations/backend.hpp"
#include "pipeline/problem/arcs.hpp"
#include "pipeline/problem/categories.hpp"
#include "pipeline/problem/holdout.hpp"
#include "support/memory_limit.hpp"
#include "support/text/strings.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace fastalign::cli {
namespace {

constexpr size_t kMostListedNodes = 3;

std::string line(const char* topic, const std::string& words) {
  return fmt::format("{:<10}{}\n", topic, words);
}

/// Formats a share as a percentage, without ever rounding it to 0% or 100%.
std::string percent(double share) {
  const bool between = share > 0 && share < 1;
  return fmt::format("{:.1f}%", between ? std::clamp(100 * share, 0.1, 99.9) : 100 * share);
}

std::string scores_in_words(const TieScores& scores) {
  const Scores& mean = scores.expected;
  return fmt::format("Hits@1 {:.4f}  Hits@10 {:.4f}  MRR {:.4f}  (ties: best {:.4f}, worst {:.4f})",
                     mean.hits_at_1, mean.hits_at_10, mean.mrr, scores.best.mrr, scores.worst.mrr);
}

std::string unmatched_line(const Graph& graph, int number, const std::vector<Index>& nodes) {
  if (nodes.empty()) return {};
  std::vector<std::string> labels(std::min(nodes.size(), kMostListedNodes));
  for (size_t k = 0; k < labels.size(); ++k) labels[k] = shown(graph.label(nodes[k]));
  return line("unmatched",
              fmt::format("{} of graph {}: {}{}", counted(nodes.size(), "node"), number,
                          fmt::join(labels, ", "),
                          labels.size() < nodes.size() ? ", ... (--json lists them all)" : ""));
}

std::string matching_lines(const AlignRun& run, const MatchingScores& matching) {
  const Problem& problem = run.problem;
  std::string words = counted(matching.pairs, "pair");
  if (const Offset edges = problem.graph1.edges(); edges > 0) {
    words +=
        fmt::format(", conserving {} of graph 1's edges ({} of {})",
                    percent(matching.conserved.edge_correctness), matching.conserved.count, edges);
  }
  if (run.kept.accuracy && matching.accuracy) {
    words += fmt::format("; right for {} of the {} that it keeps, and so for {} of all",
                         percent(*run.kept.accuracy), counted(run.kept.pairs, "test pair"),
                         percent(*matching.accuracy));
  } else if (matching.accuracy) {
    words += "; right for " + percent(*matching.accuracy) + " of the test pairs";
  }
  return line("matching", words) + unmatched_line(problem.graph1, 1, matching.unmatched.nodes1) +
         unmatched_line(problem.graph2, 2, matching.unmatched.nodes2);
}

std::string expectation(double share, size_t pairs) {
  const ConfidenceInterval interval = confidence_interval(share, pairs);
  return fmt::format("expect {:.0f}% to {:.0f}%", std::floor(100 * interval.low),
                     std::ceil(100 * interval.high));
}

std::string holdout_lines(const AlignRun& run, const HoldoutScores& holdout) {
  const size_t hidden = holdout.hidden.size();
  const auto estimate = [&](const char* claim, double share) {
    return line("", fmt::format("{} for {} of them: {}", claim, percent(share),
                                expectation(share, hidden)));
  };
  std::string text =
      line("holdout",
           fmt::format("hid {} of {} with seed {}", hidden,
                       counted(hidden + run.problem.anchors.size(), "anchor"), run.settings.seed));
  text += estimate("the best match is right", holdout.scores.hits_at_1);
  if (holdout.matching_accuracy) {
    text +=
        estimate(run.settings.min_score > 0 ? "the one-to-one match, whatever its score, is right"
                                            : "the one-to-one match is right",
                 *holdout.matching_accuracy);
  }
  text += line("", "with 95% confidence, for nodes that are like the anchors");
  const char* topic = "by score";
  for (const auto& [low, high, pairs, accuracy] : holdout.bands) {
    if (!accuracy) continue;
    text += line(std::exchange(topic, ""),
                 fmt::format("{:g} to {:g}: right for {} of {}: {}", low, high, percent(*accuracy),
                             pairs, expectation(*accuracy, pairs)));
  }
  return text;
}

std::string edges_text(const AlignRun& run) {
  const Problem& problem = run.problem;
  const Edges edges = run.alignment->plan.edges();
  if (edges == Edges::typed) {
    return fmt::format("typed, with {} and {} relations",
                       relation_count(arcs_of(problem.graph1, edges)),
                       relation_count(arcs_of(problem.graph2, edges)));
  }
  const bool is_one_sided = run.parameters.edges == Edges::automatic &&
                            edges == Edges::undirected &&
                            std::max(problem.graph1.declared, problem.graph2.declared) > edges;
  return std::string(name_of(edges)) + (is_one_sided && may_be_directed(problem)
                                            ? "; to use their directions, pass --edges directed"
                                            : "");
}

/// Lists the solver runs that `--schedule auto` tried, and says whose plan it kept. A run shares
/// its line with the reruns that took its most confident matches as extra anchors.
std::string schedule_lines(const std::vector<Attempt>& attempts) {
  const Attempt& kept = attempts.back();
  std::string text =
      line("schedule",
           fmt::format("auto: kept the plan by {}{}", name_of(kept),
                       kept.round == 0 ? ""
                                       : fmt::format(", with {} as further anchors",
                                                     counted(kept.added_anchors, "sure pair"))));
  for (auto first = attempts.begin(); first != attempts.end() && first->overlap;) {
    auto end = first + 1;
    while (end != attempts.end() && name_of(*end) == name_of(*first) &&
           end->edges == first->edges && end->round == (end - 1)->round + 1) {
      ++end;
    }
    std::vector<std::string> overlaps;
    int iterations = 0;
    for (auto run = first; run != end; ++run) {
      overlaps.push_back(percent(run->overlap.value_or(0)));
      iterations += run->iterations;
    }
    const bool is_repeat = std::any_of(attempts.begin(), first, [&](const Attempt& earlier) {
      return name_of(earlier) == name_of(*first) && earlier.edges == first->edges;
    });
    text += line(
        "",
        fmt::format("{} {}{}: {}, overlap {}", is_repeat ? "repeated" : "tried", name_of(*first),
                    first->edges == attempts.front().edges ? "" : " with directions",
                    counted(iterations, "iteration"), fmt::join(overlaps, ", refined to ")));
    first = end;
  }
  return text;
}

/// Returns the summary's lines on how the attributes were used, which solver runs were made, and
/// how many nodes are indistinguishable from another node.
std::string model_lines(const AlignRun& run) {
  std::string text;
  if (const std::string words = attributes_in_words(run); !words.empty())
    text += line("model", words);
  if (schedule_of(run.parameters) == Schedule::automatic) {
    text += schedule_lines(run.alignment->attempts);
  } else if (run.parameters.refine > 0) {
    text += line("refine", fmt::format("took {} as anchors, in up to {}",
                                       counted(run.alignment->added_anchors.size(), "sure pair"),
                                       counted(run.parameters.refine, "further alignment")));
  }
  if (const auto [twins1, twins2] = run.twins; twins1 + twins2 > 0) {
    text += line("twins", fmt::format("{} and {} nodes have an indistinguishable twin, so which of "
                                      "them is matched is a guess",
                                      twins1, twins2));
  }
  return text;
}

std::string approximation_lines(const AlignRun& run) {
  const int candidates = run.settings.variant.candidates;
  if (candidates == 0) return {};
  std::string text =
      line("model", fmt::format("approximate: the sparse plan, with {} for each node",
                                counted(candidates, "candidate")));
  const std::optional<double>& recall = run.quality.candidate_recall;
  if (!recall) return text;
  constexpr double kLowRecall = 0.95;
  return text +
         line("", fmt::format("{} of the test pairs are among the candidates{}", percent(*recall),
                              *recall < kLowRecall ? ": a larger --candidates may find more" : ""));
}

std::string kernel_lines(const AlignRun& run) {
  const Configuration& configuration = run.settings.variant;
  const bool exact = configuration.candidates == 0;
  const std::string variant =
      exact ? fmt::format("{} products, fusion {}", name_of(configuration.products),
                          name_of_fusion(configuration.fusion))
            : "sparse";
  std::string text =
      line("kernels",
           fmt::format("{}, {}{}, {} ({}), {}", variant, name_of(run.alignment->precision),
                       run.alignment->is_compressed ? " with compression" : "",
                       name_of(configuration.device), backend_of(configuration.device).hardware(),
                       counted(run.settings.threads, "thread")));
  if (exact && configuration.products == Products::blocked) {
    text += line("b_c", fmt::format("{} ({}: {})", run.tuning.tuning.block_width, run.tuning.source,
                                    run.tuning.explanation));
  }
  return text;
}

std::string output_notes(const AlignRequest& request, const AlignRun& run,
                         const std::string& guarded_label) {
  const bool saved = !request.matches_path.empty() || !request.plan_path.empty();
  std::string text;
  if (!saved && !run.quality.metrics)
    text += line("note", "the matches were not saved: pass -o FILE");
  if (run.settings.min_score > 0) {
    text += line("note",
                 fmt::format("matches that score below {:g} are left out", run.settings.min_score));
  }
  if (!request.matches_path.empty() && run.quality.holdout) {
    text += line("note", "the table has the hidden anchors as you gave them, with a score of 1");
  }
  if (run.settings.variant.candidates == 0 && ends_with(lower_case(request.plan_path), ".mtx")) {
    text += line(
        "note", "the plan is in NumPy's format, whatever its name: only --candidates gives a .mtx");
  }
  if (!guarded_label.empty()) {
    text += line("note", fmt::format("labels that a spreadsheet would change, such as {}, have an "
                                     "apostrophe in front; a .tsv has them as they are",
                                     shown(guarded_label)));
  }
  return text;
}

}  // namespace

std::string summary_of(const AlignRequest& request, const AlignRun& run,
                       const std::string& guarded_label) {
  std::string text;
  const auto add = [&](const char* topic, const std::string& words) { text += line(topic, words); };
  const Problem& problem = run.problem;
  const Assessment& quality = run.quality;
  const Index width = one_hot_width(problem.graph1.attributes);
  add("problem", run.name);
  add("graphs", fmt::format("{} and {} nodes, {} and {} edges, {}", problem.graph1.nodes(),
                            problem.graph2.nodes(), problem.graph1.edges(), problem.graph2.edges(),
                            width == 0 ? "no attributes" : counted(width, "attribute")));
  add("edges", edges_text(run));
  add("pairs",
      fmt::format("{}{}, {}{}", counted(problem.anchors.size(), "anchor"),
                  run.drew_anchors ? fmt::format(" drawn with seed {}", run.settings.seed) : "",
                  problem.prior.empty() ? "" : counted(problem.prior.size(), "prior score") + ", ",
                  counted(quality.test_pairs, "test pair")));
  const Alignment& alignment = *run.alignment;
  if (alignment.classes1 > 0) {
    const double left = 1.0 * alignment.classes1 / problem.graph1.nodes() * alignment.classes2 /
                        problem.graph2.nodes();
    add("classes", fmt::format("{} and {}, which leave {} of the node pairs", alignment.classes1,
                               alignment.classes2, percent(left)));
  }
  text += model_lines(run) + approximation_lines(run);
  if (quality.metrics) {
    add("accuracy", scores_in_words(quality.metrics->forward));
    add("reverse", scores_in_words(quality.metrics->reverse));
  } else {
    add("accuracy",
        !problem.truth.empty() ? "not measured: every true pair is an anchor"
        : problem.anchors.empty()
            ? "not measured: give true pairs (--truth, with --anchor-ratio 0)"
            : "not measured: give true pairs (--truth), or hide some anchors (--holdout 0.2)");
  }
  if (quality.matching) text += matching_lines(run, *quality.matching);
  if (quality.holdout) text += holdout_lines(run, *quality.holdout);
  const PhaseSeconds& seconds = alignment.seconds;
  add("time",
      fmt::format("{:.3f} s: fixed cost {:.3f}, cost update {:.3f}, Sinkhorn {:.3f}", seconds.total,
                  seconds.fixed_cost, seconds.cost_update, seconds.sinkhorn));
  const bool is_spread = rank_count(job_network) > 1;
  if (is_spread) {
    add("MPI",
        fmt::format("{} ranks sent {}, and spent up to {:.3f} s on that or waiting",
                    rank_count(job_network), format_bytes(run.traffic.bytes), run.traffic.seconds));
  }
  add("memory", format_bytes(run.peak_rss_bytes) +
                    (is_spread ? " at peak, on the largest rank" : " at peak"));
  add("plan",
      fmt::format("{}, last change {:.2g}; marginal error {:.2g} in rows, {:.2g} in columns",
                  counted(alignment.changes.size(), "iteration"), alignment.changes.back(),
                  quality.marginal_error.rows, quality.marginal_error.columns));
  text += kernel_lines(run);
  for (const std::string& caveat : run.caveats) add("note", caveat);
  return text + output_notes(request, run, guarded_label);
}

}  // namespace fastalign::cli
