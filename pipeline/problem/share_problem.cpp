#include <fastalign/pipeline/problem/share_problem.hpp>

#include <fastalign/kernels/ranks/ranks.hpp>

namespace fastalign {

void share_problem(Problem& problem) {
  meet_ranks();
  for (Graph* graph : {&problem.graph1, &problem.graph2}) {
    SparseMatrix& adjacency = graph->adjacency;
    broadcast_value(adjacency.rows);
    broadcast_value(adjacency.cols);
    broadcast(adjacency.offsets);
    broadcast(adjacency.columns);
    broadcast(adjacency.values);
    broadcast_value(graph->attributes.width);
    broadcast(graph->attributes.values);
  }
  broadcast(problem.anchors);
  broadcast(problem.truth);
}

}  // namespace fastalign
