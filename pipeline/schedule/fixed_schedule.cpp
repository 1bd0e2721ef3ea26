#include "pipeline/schedule/schedules.hpp"

namespace fastalign {

void follow_fixed_schedule(Runner& runner, const Parameters& parameters) {
  const int outer = parameters.outer;
  const double tolerance = parameters.tolerance;
  std::optional<RunRequest> request = RunRequest{};
  request->attempt.uses_given_attributes = runner.given_attributes()[0].cols > 0;
  request->attempt.uses_structure = needs_structure(runner.problem(), runner.given_attributes());
  request->rule = {outer, [=](const std::vector<double>& changes) {
                     return static_cast<int>(changes.size()) >= outer || changes.back() < tolerance;
                   }};
  for (int rounds_left = parameters.refine; request; --rounds_left) {
    runner.run(*request, 1.0 / (rounds_left + 1));
    request = rounds_left > 0 ? runner.refinement() : std::nullopt;
  }
}

}  // namespace fastalign
