#pragma once

#include "pipeline/features/model_attributes.hpp"

#include <vector>

namespace fastalign {

/// What one run of a solver works on.
struct ModelInput {
  /// A valid problem, which gives the graphs and the prior scores.
  const Problem& problem;
  const ModelAttributes& attributes;
  /// The problem's anchors and any confident matches of earlier runs, sorted and distinct.
  std::vector<NodePair> anchors;
  Edges edges = Edges::undirected;  ///< whether directions and types count; never `automatic`
};

}  // namespace fastalign
