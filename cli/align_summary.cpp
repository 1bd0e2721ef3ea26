#include "align_report.hpp"

#include <fastalign/kernels/runtime/device.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/pipeline/io/text/input.hpp>
#include <fastalign/pipeline/model/memory_limit.hpp>
#include <fastalign/pipeline/problem/holdout.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

namespace fastalign::cli {
namespace {

std::string hardware_of(Device device) {
  if (device == Device::cuda) return this_gpu().value().name;
  return device == Device::cpu ? kernel_libraries().simd_target : "the GPU kernels, on the host";
}

constexpr size_t kMostListedNodes = 3;

std::string line(const char* topic, const std::string& words) {
  return fmt::format("{:<10}{}\n", topic, words);
}

/// Rounding never makes all or none of what is not.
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

std::string matching_lines(const AlignReport& report, const MatchingScores& matching) {
  const Problem& problem = report.input.problem;
  std::string words = counted(matching.pairs, "pair");
  if (const Offset edges = problem.graph1.edges(); edges > 0) {
    words +=
        fmt::format(", conserving {} of graph 1's edges ({} of {})",
                    percent(matching.conserved.edge_correctness), matching.conserved.count, edges);
  }
  if (matching.accuracy)
    words += "; right for " + percent(*matching.accuracy) + " of the test pairs";
  return line("matching", words) + unmatched_line(problem.graph1, 1, matching.unmatched.nodes1) +
         unmatched_line(problem.graph2, 2, matching.unmatched.nodes2);
}

std::string holdout_lines(const AlignReport& report, const HoldoutScores& holdout) {
  const size_t hidden = holdout.hidden.size();
  const auto estimate = [&](const char* claim, double share) {
    const ConfidenceInterval interval = confidence_interval(share, hidden);
    return line("",
                fmt::format("{} for {} of them: expect {:.0f}% to {:.0f}%", claim, percent(share),
                            std::floor(100 * interval.low), std::ceil(100 * interval.high)));
  };
  std::string text =
      line("holdout", fmt::format("hid {} of {} with seed {}", hidden,
                                  counted(hidden + report.input.problem.anchors.size(), "anchor"),
                                  report.request.seed));
  text += estimate("the best match is right", holdout.scores.hits_at_1);
  if (holdout.matching_accuracy) {
    text += estimate("the one-to-one match is right", *holdout.matching_accuracy);
  }
  return text + line("", "with 95% confidence, for nodes that are like the anchors");
}

std::string approximation_lines(const AlignReport& report) {
  const int candidates = report.request.configuration.candidates;
  if (candidates == 0) return {};
  std::string text =
      line("model", fmt::format("approximate: the sparse plan, with {} for each node",
                                counted(candidates, "candidate")));
  const std::optional<double>& recall = report.quality.candidate_recall;
  if (!recall) return text;
  constexpr double kLowRecall = 0.95;
  return text +
         line("", fmt::format("{} of the test pairs are among the candidates{}", percent(*recall),
                              *recall < kLowRecall ? ": a larger --candidates may find more" : ""));
}

std::string kernel_lines(const AlignReport& report) {
  const Configuration& configuration = report.request.configuration;
  const bool exact = configuration.candidates == 0;
  const std::string variant =
      exact ? fmt::format("{} products, fusion {}", name_of(configuration.products),
                          name_of_fusion(configuration.fusion))
            : "sparse";
  std::string text =
      line("kernels", fmt::format("{}, {}, {} ({}), {}", variant, name_of(configuration.precision),
                                  name_of(configuration.device), hardware_of(configuration.device),
                                  counted(report.request.threads, "thread")));
  if (exact && configuration.products == Products::blocked) {
    text += line("b_c", fmt::format("{} ({}: {})", report.tuning.tuning.block_width,
                                    report.tuning.source, report.tuning.explanation));
  }
  return text;
}

std::string output_notes(const AlignReport& report) {
  const AlignRequest& request = report.request;
  const bool saved = !request.matches_path.empty() || !request.plan_path.empty();
  std::string text;
  if (!saved && !report.quality.metrics)
    text += line("note", "the matches were not saved: pass -o FILE");
  if (saved && report.quality.holdout) {
    text += line(
        "note",
        "the hidden anchors were matched like any other node: leave out --holdout to keep them");
  }
  if (request.configuration.candidates == 0 && ends_with(lower_case(request.plan_path), ".mtx")) {
    text += line(
        "note", "the plan is in NumPy's format, whatever its name: only --candidates gives a .mtx");
  }
  if (!report.guarded_label.empty()) {
    text += line("note", fmt::format("labels that a spreadsheet would change, such as {}, have an "
                                     "apostrophe in front; a .tsv has them as they are",
                                     shown(report.guarded_label)));
  }
  return text;
}

}  // namespace

std::vector<std::string> caveats_of(const AlignReport& report) {
  const Dataset* dataset = report.input.dataset;
  // A catalogue's bundle is the same data when it is given by its path.
  for (const Dataset& known : datasets()) {
    if (std::filesystem::path(report.input.name).filename() == known.files[0].name)
      dataset = &known;
  }
  std::vector<std::string> caveats;
  if (report.request.configuration.precision == Precision::mixed &&
      report.parameters.damping >= 0.9) {
    caveats.emplace_back("16 bits round away the small updates that this damping makes: use f32");
  }
  if (dataset == nullptr) return caveats;
  if (!dataset->stand_in.empty()) caveats.push_back(dataset->name + ": " + dataset->stand_in);
  if (dataset->chose_defaults && report.request.model.preset_name() == "default") {
    caveats.emplace_back("the default parameters were chosen on this dataset's test pairs");
  }
  return caveats;
}

std::string summary_of(const AlignReport& report) {
  std::string text;
  const auto add = [&](const char* topic, const std::string& words) { text += line(topic, words); };
  const Problem& problem = report.input.problem;
  const Assessment& quality = report.quality;
  const Index width = problem.graph1.attributes.width;
  add("problem", report.input.name);
  add("graphs", fmt::format("{} and {} nodes, {} and {} edges, {}", problem.graph1.nodes(),
                            problem.graph2.nodes(), problem.graph1.edges(), problem.graph2.edges(),
                            width == 0 ? "no attributes" : counted(width, "attribute")));
  add("pairs",
      fmt::format(
          "{}{}, {}", counted(problem.anchors.size(), "anchor"),
          report.input.drew_anchors ? fmt::format(" drawn with seed {}", report.request.seed) : "",
          counted(quality.test_pairs, "test pair")));
  text += approximation_lines(report);
  if (quality.metrics) {
    add("accuracy", scores_in_words(quality.metrics->forward));
    add("reverse", scores_in_words(quality.metrics->reverse));
  } else {
    add("accuracy",
        problem.truth.empty()
            ? "not measured: give true pairs (--truth), or hide some anchors (--holdout 0.2)"
            : "not measured: every true pair is an anchor");
  }
  if (quality.matching) text += matching_lines(report, *quality.matching);
  if (quality.holdout) text += holdout_lines(report, *quality.holdout);
  const Alignment& alignment = report.alignment;
  const PhaseSeconds& seconds = alignment.seconds;
  add("time",
      fmt::format("{:.3f} s: fixed cost {:.3f}, cost update {:.3f}, Sinkhorn {:.3f}", seconds.total,
                  seconds.fixed_cost, seconds.cost_update, seconds.sinkhorn));
  const bool is_spread = rank_count() > 1;
  if (is_spread) {
    add("MPI",
        fmt::format("{} ranks sent {}, and spent up to {:.3f} s on that or waiting", rank_count(),
                    format_bytes(report.traffic.bytes), report.traffic.seconds));
  }
  add("memory", format_bytes(report.peak_rss_bytes) +
                    (is_spread ? " at peak, on the largest rank" : " at peak"));
  add("plan",
      fmt::format("{}, last change {:.2g}; marginal error {:.2g} in rows, {:.2g} in columns",
                  counted(alignment.changes.size(), "iteration"), alignment.changes.back(),
                  quality.marginal_error.rows, quality.marginal_error.columns));
  text += kernel_lines(report);
  for (const std::string& caveat : caveats_of(report)) add("note", caveat);
  return text + output_notes(report);
}

}  // namespace fastalign::cli
