#include "pipeline/problem/share_problem.hpp"

#include "kernels/runtime/ranks.hpp"
#include "pipeline/problem/problem_fields.hpp"

namespace fastalign {

void share_problem(Network* network, Problem& problem) {
  meet_ranks(network);
  const auto share_count = [&](auto& count) { broadcast_value(network, count); };
  const auto share_array = [&](auto& array) { broadcast(network, array); };
  for_each_field(problem, share_count, share_array);
  for_each_arc_field(problem, share_count, share_array);
}

}  // namespace fastalign
