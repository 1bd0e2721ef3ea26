#pragma once

#include "pipeline/problem/problem.hpp"

namespace fastalign {

/// Visits each count and each array of a problem, in order to copy it to another process. It leaves
/// out the node labels and the lists of directed edges.
template <class SomeProblem, class VisitCount, class VisitArray>
void for_each_field(SomeProblem& problem, VisitCount visit_count, VisitArray visit_array) {
  for (auto* graph : {&problem.graph1, &problem.graph2}) {
    visit_count(graph->adjacency.rows);
    visit_count(graph->adjacency.cols);
    visit_array(graph->adjacency.offsets);
    visit_array(graph->adjacency.columns);
    visit_array(graph->adjacency.values);
    visit_count(graph->attributes.width);
    visit_array(graph->attributes.values);
    visit_array(graph->attributes.categories);
  }
  visit_array(problem.anchors);
  visit_array(problem.truth);
  visit_array(problem.prior);
}

/// Visits the counts and arrays of both graphs' directed edges, which for_each_field() leaves out.
template <class SomeProblem, class VisitCount, class VisitArray>
void for_each_arc_field(SomeProblem& problem, VisitCount visit_count, VisitArray visit_array) {
  for (auto* graph : {&problem.graph1, &problem.graph2}) {
    visit_count(graph->declared);
    visit_array(graph->arcs);
  }
}

}  // namespace fastalign
