#include "pipeline/align.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/data/sparse_plan.hpp"
#include "pipeline/features/model_attributes.hpp"
#include "pipeline/metrics/chance.hpp"
#include "pipeline/metrics/known_edges.hpp"
#include "pipeline/model/sparse_align.hpp"
#include "pipeline/schedule/overlap.hpp"
#include "support/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace fastalign {
namespace {

// The limits on the plan's last change and on its marginal error are L1 distances, where the whole
// plan sums to 1.
constexpr double kMostLastChange = 0.05;
constexpr double kMostMarginalError = 0.05;
/// An L1 change this large in one iteration suggests that the plan oscillates between two states.
constexpr double kSwingingChange = 1;

std::string if_attributes_are_coarse(const Problem& problem, const Plan& plan) {
  if (plan.sparse() == nullptr || !problem.anchors.empty()) return {};
  const auto [x1, x2] = model_attributes(problem);
  std::unordered_map<std::uint64_t, Index> alike;
  for (Index j = 0; j < x2.rows; ++j) ++alike[mix_row(0, x2, j)];
  std::vector<bool> has_prior(x1.rows);
  for (const SparseEntry& score : problem.prior) {
    if (score.value > 0) has_prior[score.row] = true;
  }
  const Index room = attribute_neighbours(plan.sparse()->excess.width());
  Index blind = 0;
  for (Index i = 0; i < x1.rows; ++i)
    blind += !has_prior[i] && alike[mix_row(0, x1, i)] > room ? 1 : 0;
  if (blind <= x1.rows / 2) return {};
  return fmt::format(
      "the attributes{} are too coarse for the sparse plan to begin from: {} of {} nodes have the "
      "same ones as more than {} nodes of graph 2, so their first candidates are a blind draw. "
      "Give "
      "some anchors, raise {}, or leave it out",
      aligns_by_structure(problem) ? " from structure" : "", blind, x1.rows, room,
      spelled("candidates"));
}

std::string if_only_weights_differ(const Problem& problem, const Plan& plan) {
  // In graphs this dense, any matching conserves many of the edges.
  constexpr double kLeastDensity = 0.25;
  constexpr double kLeastCorrelation = 0.9;
  const auto is_dense = [](const Graph& graph) {
    return static_cast<double>(graph.adjacency.nonzeros()) >=
           kLeastDensity * graph.nodes() * graph.nodes();
  };
  if (plan.sparse() == nullptr || !is_dense(problem.graph1) || !is_dense(problem.graph2) ||
      !weights_vary(problem) ||
      OverlapMeter(problem, Edges::undirected).of(plan).weight_correlation >= kLeastCorrelation) {
    return {};
  }
  return fmt::format(
      "in graphs this dense, the weights are what tells the nodes apart, and the sparse plan does "
      "not compare them. Leave out {}, to use the exact model",
      spelled("candidates"));
}

std::string if_still_moving(const Parameters& p, const Alignment& alignment) {
  if (schedule_of(p) == Schedule::automatic) return {};
  const double change = alignment.changes.empty() ? 0 : alignment.changes.back();
  if (change <= kMostLastChange || change < p.tolerance) return {};
  const bool swings = change > kSwingingChange && p.outer >= Parameters{}.outer && p.damping < 0.5;
  return fmt::format(
      "the plan was still moving when it stopped, by {:.2g} of its mass in the last iteration: try "
      "{}{}",
      change, spelled("outer", std::to_string(4 * p.outer)),
      swings ? " and " + spelled("damping", "0.5") : "");
}

std::string if_off_marginals(const Plan& plan, const MarginalError& error) {
  // For graphs of very different sizes, the sparse solver stops Sinkhorn early on purpose, so unmet
  // marginals deserve no warning.
  const bool is_meant = plan.sparse() != nullptr && 1.5 * std::min(plan.rows(), plan.cols()) <
                                                        std::max(plan.rows(), plan.cols());
  if (error.columns <= kMostMarginalError || is_meant) return {};
  return fmt::format(
      "Sinkhorn has not converged: the sums of the plan's columns are off by {:.2g} of its mass. A "
      "larger {} brings them closer, but that can lower the accuracy where the graphs differ in "
      "size",
      error.columns, spelled("inner"));
}

std::string if_near_chance(const Problem& problem, const Plan& plan,
                           const std::vector<Match>* matching) {
  // This function warns if a one-to-one matching conserves fewer edges than some limit. Computing
  // that matching is slow, so it is skipped if an estimate from sampled edges exceeds the limit by
  // this factor.
  constexpr double kClearMargin = 1.3;
  // Even the true matching may conserve few edges. So no warning is given if the result conserves
  // at least this fraction of the true matching's count, which is estimated from the anchors.
  constexpr double kShareOfTrueCount = 0.5;
  const double by_chance = edges_by_chance(problem);
  if (by_chance == 0) return {};
  const double limit =
      std::min(by_chance, kShareOfTrueCount * edges_by_pairs(problem, problem.anchors));
  if (matching == nullptr && sampled_conserved_edges(problem, plan) > kClearMargin * limit)
    return {};
  const Offset conserved =
      conserved_edges(problem, matching != nullptr ? *matching : one_to_one_matching(problem, plan))
          .count;
  if (static_cast<double>(conserved) >= limit) return {};
  return fmt::format(
      "hardly more edges are conserved than by chance: a one-to-one matching keeps {}, and up to "
      "about {:.0f} can be found between unrelated graphs like these. The edges do not confirm the "
      "matches. {}{}",
      conserved, std::ceil(by_chance),
      problem.anchors.empty() ? "Give some anchors" : "Check the anchors, or give more",
      plan.sparse() != nullptr ? ", or raise " + spelled("candidates") : "");
}

}  // namespace

std::vector<std::string> warnings_about(const Problem& problem, const Parameters& parameters,
                                        const Alignment& alignment, const MarginalError& error,
                                        const std::vector<Match>* matching) {
  std::vector<std::string> warnings;
  for (const std::string& words :
       {if_only_weights_differ(problem, alignment.plan),
        if_attributes_are_coarse(problem, alignment.plan), if_still_moving(parameters, alignment),
        if_off_marginals(alignment.plan, error),
        if_near_chance(problem, alignment.plan, matching)}) {
    if (!words.empty()) warnings.push_back("warning: " + words);
  }
  return warnings;
}

}  // namespace fastalign
