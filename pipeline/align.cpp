#include "pipeline/align.hpp"

#include "kernels/runtime/ranks.hpp"
#include "pipeline/model/exact_align.hpp"
#include "pipeline/problem/arcs.hpp"
#include "pipeline/schedule/schedules.hpp"
#include "pipeline/settings/settings.hpp"

namespace fastalign {
namespace {

/// Broadcasts rank 0's kernel tuning parameters, such as block widths. MPI ranks on different
/// hardware may be tuned differently, but must all partition the matrices in the same way.
Configuration with_first_ranks_tuning(Configuration configuration) {
  broadcast_value(configuration.network, configuration.tuning);
  return configuration;
}

}  // namespace

Alignment align(const Problem& problem, const Parameters& parameters,
                const Configuration& configuration, const Observer& observer) {
  const Configuration kernels = with_first_ranks_tuning(configuration);
  start_device(kernels.device);
  StepClock clock(observer, kernels.device);
  validate(problem);
  validate(as_computed(parameters, kernels));
  validate_settings(kernels);

  Runner runner(problem, parameters, kernels, clock);
  if (schedule_of(parameters) == Schedule::fixed) {
    follow_fixed_schedule(runner, parameters);
  } else {
    follow_automatic_schedule(runner);
  }
  return runner.finish();
}

std::string name_of(const Attempt& attempt) {
  if (attempt.is_weight_ascent) return "weights";
  if (!attempt.uses_given_attributes) return attempt.uses_structure ? "structure" : "anchors";
  return attempt.uses_structure ? "attributes and structure" : "attributes";
}

ProblemSize solved_size(const Problem& problem, const Configuration& configuration) {
  if (!uses_classes(configuration)) return size_of(problem);
  validate(problem);
  const auto [side1, side2] =
      make_sides({problem, model_attributes(problem), distinct(problem.anchors),
                  edges_to_use(problem, Edges::automatic)},
                 configuration);
  return size_between(side1, side2);
}

}  // namespace fastalign
