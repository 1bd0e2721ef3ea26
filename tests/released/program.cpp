#include <fastalign/pipeline/align.hpp>

int main() {
  fastalign::Problem problem;
  problem.graph1 = fastalign::make_graph(4, {{0, 1}, {1, 2}, {2, 3}});
  problem.graph2 = fastalign::make_graph(4, {{2, 0}, {0, 3}, {3, 1}});
  problem.anchors = {{0, 2}};
  const fastalign::Plan plan = fastalign::align(problem).plan;
  return plan.at(3, 1) > plan.at(3, 0) + plan.at(3, 2) + plan.at(3, 3) ? 0 : 1;  // 3 is 1
}
