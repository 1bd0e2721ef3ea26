#include "pipeline/problem/share_problem.hpp"

#include "kernels/runtime/ranks.hpp"
#include "pipeline/problem/problem_fields.hpp"

namespace fastalign {

void share_problem(Network* network, Problem& problem) {
  meet_ranks(network);
  for_each_field(
      problem, [&](Index& count) { broadcast_value(network, count); },
      [&](auto& array) { broadcast(network, array); });
}

}  // namespace fastalign
