#pragma once

// These are the two forms in which devices solve the random walk with restart.

#include "kernels/operations/products.hpp"

#include <functional>
#include <vector>

namespace fastalign {

/// The system R = (1 − restart) P R + restart E, where column a of E marks node sources[a].
struct RestartWalk {
  SparseMatrix walk;  ///< P, the row-normalised adjacency matrix of an undirected graph
  std::vector<Index> sources;
  double restart = 0;
  double tolerance = 0;  ///< the error allowed in each row, relative to its length
  /// If not empty, this gives each node's class in an equitable partition (see twin_classes) in
  /// which each source is alone in its class. Classes are numbered in order, and each is a run of
  /// consecutive nodes.
  std::vector<Index> classes;
};

/// A linear map from some inputs to one output for each node, as gathers on one panel. The panel
/// holds the unknowns, which start at zero, and then the inputs. The first `core` rows of `sweep`
/// are applied in place `sweeps` times, and then the others once. `output` reads the result.
struct PanelMap {
  Index unknowns = 0;
  Index core = 0;
  Index inputs = 0;
  SparseMatrix sweep;
  int sweeps = 0;
  SparseMatrix output;
  /// If not empty, unknown v of the core starts at start_shape[v] × (start_weights · the inputs).
  std::vector<double> start_shape = {};
  std::vector<double> start_weights = {};

  /// Returns the multiplications needed for each column of the panel.
  double multiplications() const {
    return static_cast<double>((sweeps - 1) * sweep.offsets[core] + sweep.nonzeros() +
                               output.nonzeros() + start_shape.size() + start_weights.size());
  }
};

}  // namespace fastalign
