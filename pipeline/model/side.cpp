#include "pipeline/model/side.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/runtime/flush_denormals.hpp"
#include "kernels/runtime/runtime.hpp"
#include "pipeline/features/twins.hpp"

#include <algorithm>

namespace fastalign {
namespace {

SparseMatrix between_rows(const SparseMatrix& prior, const Side& side1, const Side& side2) {
  std::vector<SparseEntry> entries;
  for (Index i = 0; i < prior.rows; ++i) {
    for (Offset k = prior.offsets[i]; k < prior.offsets[i + 1]; ++k) {
      entries.push_back(
          {side1.position_of[i], side2.position_of[prior.columns[k]], prior.values[k]});
    }
  }
  return from_entries(side1.walk.rows, side2.walk.rows, entries, Duplicates::largest);
}

/// A graph's classes of indistinguishable nodes, and an order of its nodes with good locality. The
/// two are found independently, and together decide the renumbering.
struct Survey {
  std::vector<Index> classes;
  std::vector<Index> order;
};

Side side_from(const Graph& graph, const SparseMatrix& attributes,
               const std::vector<Index>& anchors, Survey survey) {
  auto& [classes, order] = survey;
  // This numbers the groups of indistinguishable nodes as they first appear in `order`. Sorting by
  // that number then makes each group's nodes consecutive.
  std::vector<Index> number_of(graph.nodes(), -1);
  Index count = 0;
  for (const Index node : order) {
    Index& number = number_of[classes[node]];
    if (number < 0) number = count++;
    classes[node] = number;
  }
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return survey.classes[a] < survey.classes[b]; });

  Side side{inverse_permutation(order), row_normalized(permuted(graph.adjacency, order)),
            rows_in_order(attributes, order), anchors, classes};
  for (Index& anchor : side.anchors) anchor = side.position_of[anchor];
  std::sort(side.classes.begin(), side.classes.end());
  return side;
}

}  // namespace

Side merge_twins(const Side& side) {
  const std::vector<Index>& class_of = side.classes;
  const Index count = class_of.back() + 1;
  Side merged{side.position_of, {count, count, {0}, {}, {}}, {}, side.anchors, {}};
  for (Index& row : merged.position_of) row = class_of[row];
  for (Index& row : merged.anchors) row = class_of[row];
  merged.sizes.resize(count);
  SparseMatrix& walk = merged.walk;
  std::vector<Index> firsts;
  for (Index node = 0; node < side.walk.rows; ++node) {
    if (++merged.sizes[class_of[node]] > 1) continue;
    firsts.push_back(node);
    // Nodes that merge into one column are numbered consecutively, so the entries to be summed are
    // adjacent in the row.
    Index previous = -1;
    for (Offset k = side.walk.offsets[node]; k < side.walk.offsets[node + 1]; ++k) {
      if (const Index column = class_of[side.walk.columns[k]]; column != previous) {
        walk.columns.push_back(previous = column);
        walk.values.push_back(0);
        merged.edge_counts.push_back(0);
      }
      walk.values.back() += side.walk.values[k];
      ++merged.edge_counts.back();
    }
    walk.offsets.push_back(static_cast<Offset>(walk.columns.size()));
  }
  merged.attributes = rows_in_order(side.attributes, firsts);
  return merged;
}

SparseMatrix reverse_walk(const Side& side) {
  SparseMatrix back = transposed(side.walk);
  for (Index i = 0; i < static_cast<Index>(side.sizes.size()); ++i) {
    for (Offset k = back.offsets[i]; k < back.offsets[i + 1]; ++k) {
      back.values[k] *= side.sizes[back.columns[k]] / side.sizes[i];
    }
  }
  return back;
}

std::array<Side, 2> make_sides(const ModelInput& input, const Configuration& configuration) {
  const Problem& problem = input.problem;
  const std::array graphs{&problem.graph1, &problem.graph2};
  std::array<std::vector<Index>, 2> anchors;
  for (const auto [node1, node2] : input.anchors) {
    anchors[0].push_back(node1);
    anchors[1].push_back(node2);
  }
  const SparseMatrix prior = relative_prior(problem);
  std::array<Survey, 2> surveys;
  for_each_row("survey_graphs", 4, [&](Index task, int) {
    const FlushDenormals keep(false);  // Denormals are kept, as edge weights may be that small.
    const Index which = task / 2;
    const SparseMatrix& adjacency = graphs.at(which)->adjacency;
    if (task % 2 == 1) {
      surveys.at(which).order = locality_order(adjacency);
      return;
    }
    surveys.at(which).classes =
        twin_classes(*graphs.at(which), input.edges,
                     first_colours(input.attributes.at(which), anchors.at(which),
                                   which == 0 ? prior : transposed(prior)));
  });
  std::array<Side, 2> sides;
  for_each_row("make_sides", 2, [&](Index which, int) {
    const FlushDenormals keep(false);
    Side& side = sides.at(which) = side_from(*graphs.at(which), input.attributes.at(which),
                                             anchors.at(which), std::move(surveys.at(which)));
    if (uses_classes(configuration)) side = merge_twins(side);
    side.network = configuration.network;
  });
  if (prior.rows > 0) sides[0].prior = between_rows(prior, sides[0], sides[1]);
  return sides;
}

}  // namespace fastalign
