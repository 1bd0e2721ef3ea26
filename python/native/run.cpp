#include "run.hpp"

#include <fastalign/kernels/matrices/elements.hpp>
#include <fastalign/kernels/matrices/sparse_plan.hpp>
#include <fastalign/kernels/runtime/runtime.hpp>
#include <fastalign/pipeline/problem/anchors.hpp>
#include <fastalign/pipeline/problem/holdout.hpp>
#include <fastalign/pipeline/settings/settings.hpp>

#include <sys/mman.h>

#include <algorithm>
#include <new>
#include <stdexcept>

namespace fastalign::python {
namespace {

void check(const Stop& stop) {
  if (stop.requested) throw std::runtime_error("the alignment was stopped");
}

/// align() has freed three such matrices by now, so this one does not raise the peak.
template <class Real>
std::shared_ptr<void> contiguous_copy(const Plan& plan) {
  const size_t bytes = sizeof(Real) * plan.rows() * plan.cols();
  void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (start == MAP_FAILED) throw std::bad_alloc();
  std::shared_ptr<void> copy(start, [bytes](void* mapped) { munmap(mapped, bytes); });
  madvise(start, bytes, MADV_HUGEPAGE);
  std::vector<std::vector<double>> rows(thread_count());
  for_each_row("plan_to_numpy", plan.rows(), [&](Index row, int worker) {
    plan.read_row(row, rows[worker]);
    std::copy(rows[worker].begin(), rows[worker].end(),
              static_cast<Real*>(start) + Offset{row} * plan.cols());
  });
  return copy;
}

Candidates candidates_of(const SparsePlan& plan) {
  const Index rows = plan.excess.rows();
  Candidates candidates;
  candidates.columns.reserve(Offset{rows} * plan.excess.width());
  candidates.entries.reserve(candidates.columns.capacity());
  for (Index i = 0; i < rows; ++i) {
    for (const RowEntry entry : plan.excess.row(i)) {
      candidates.columns.push_back(entry.column);
      candidates.entries.push_back(static_cast<float>(plan.share(i, entry) / rows));
    }
  }
  return candidates;
}

}  // namespace

Outcome run(Problem& problem, const Settings& settings, const Stop& stop) {
  Outcome outcome;
  if (settings.anchor_ratio) {
    // Some bundles keep their anchors out of the true pairs.
    problem.truth.insert(problem.truth.end(), problem.anchors.begin(), problem.anchors.end());
    problem.anchors = draw_anchors(problem.truth, *settings.anchor_ratio, settings.seed);
  }
  problem.anchors = distinct(problem.anchors);
  // Before the runtime starts, so that a call that is refused does not fix the thread count.
  validate(problem);
  std::vector<NodePair> hidden;
  if (settings.holdout) hidden = hold_out(problem, *settings.holdout, settings.seed);

  Configuration configuration = settings.configuration;
  validate_settings(configuration, settings.block_width, settings.top_k);
  start_runtime(settings.threads);
  outcome.threads = thread_count();
  outcome.tuning =
      choose_tuning(settings.block_width, size_of(problem), configuration, outcome.threads);
  configuration.tuning = outcome.tuning.tuning;

  Observer observer;
  observer.on_progress = [&](const Progress&) { check(stop); };
  const Alignment alignment = align(problem, settings.parameters, configuration, observer);
  const Plan& plan = alignment.plan;
  outcome.seconds = alignment.seconds;
  outcome.changes = alignment.changes;
  outcome.matches =
      settings.one_to_one ? one_to_one(plan, problem.anchors) : top_matches(plan, settings.top_k);
  check(stop);
  outcome.quality = assess(problem, plan, hidden, settings.one_to_one ? &outcome.matches : nullptr);
  check(stop);
  if (plan.sparse() != nullptr) {
    outcome.candidates = candidates_of(*plan.sparse());
  } else {
    outcome.plan = with_real(configuration.precision,
                             [&](auto real) { return contiguous_copy<decltype(real)>(plan); });
  }
  return outcome;
}

}  // namespace fastalign::python
