#include "pipeline/schedule/directions.hpp"

#include "pipeline/metrics/chance.hpp"
#include "pipeline/schedule/overlap.hpp"
#include "support/errors.hpp"

#include <algorithm>

namespace fastalign {
namespace {

/// Returns true if most nodes are indistinguishable from another, or the plan conserves no more
/// edges than it would between unrelated graphs.
bool cannot_tell_nodes_apart(const Problem& problem, const Plan& plan) {
  if (problem.graph1.edges() == 0 || problem.graph2.edges() == 0) return false;
  const std::array<Twins, 2> twins = twins_of_valid(problem, Edges::undirected);
  const auto anchors = static_cast<Index>(distinct(problem.anchors).size());
  if (2 * twins[0].count() > problem.graph1.nodes() - anchors &&
      2 * twins[1].count() > problem.graph2.nodes() - anchors)
    return true;
  constexpr double kClearMargin = 1.25;
  return sampled_conserved_edges(problem, plan) < kClearMargin * edges_by_chance(problem) &&
         !OverlapMeter(problem, Edges::undirected).of(plan).beats_chance;
}

}  // namespace

void try_directions(Runner& runner, const std::function<void()>& follow) {
  constexpr double kLossWithDirections = 2.0 / 3;
  constexpr double kLeastGain = 0.05;
  const Problem& problem = runner.problem();
  const auto timed = [&](const auto& measure) {
    runner.clock().start("overlap", &PhaseSeconds::fixed_cost);
    const auto result = measure();
    runner.clock().finish();
    return result;
  };
  if (!timed([&] { return cannot_tell_nodes_apart(problem, runner.plan()); })) return;
  const auto directed_loss = [&] {
    const double overlap =
        timed([&] { return OverlapMeter(problem, Edges::directed).of(runner.plan()).weighted; });
    return 1 - overlap;
  };
  const double held_loss = directed_loss();
  if (held_loss <= kLeastGain) return;
  const RunRequest held = runner.last_request();
  const auto held_overlap = runner.last_attempt().overlap;
  runner.use_edges(Edges::directed);
  try {
    follow();
    const double loss = directed_loss();
    runner.last_attempt().overlap = 1 - loss;
    if (loss < std::min(kLossWithDirections * held_loss, held_loss - kLeastGain)) return;
  } catch (const InputError&) {
    // The directed run did not fit in memory, so the undirected plan is recomputed below.
    // Directions tell more nodes apart, so fewer can be merged and the matrices are larger.
  }
  runner.use_edges(Edges::undirected);
  runner.run(held, 1);
  runner.last_attempt().overlap = held_overlap;
}

}  // namespace fastalign
