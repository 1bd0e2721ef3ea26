#pragma once

// These types describe the random walk with restart that gives each node its positional encoding.

#include "kernels/operations/products.hpp"

#include <functional>
#include <vector>

namespace fastalign {

/// The linear system R = (1 − restart) P R + restart E for the positional encodings R. P is the
/// matrix `walk`, and column a of E is the one-hot vector of the anchor node sources[a].
struct RestartWalk {
  SparseMatrix walk;  ///< P, the row-normalised adjacency matrix of an undirected graph
  std::vector<Index> sources;
  double restart = 0;
  /// The error allowed in each node's positional encoding, relative to that encoding's norm.
  double tolerance = 0;
  /// If not empty, this gives each node the number of its group of nodes that the walk cannot tell
  /// apart. The groups must form an equitable partition, with each anchor in a group of its own.
  /// Each group is a run of consecutive nodes, and the groups are numbered in that order.
  std::vector<Index> classes;
};

/// Multiplies by a feature matrix, such as the positional encodings R, using only sparse products.
/// It works on a dense block of columns (the panel), whose rows hold the unknowns of a linear
/// system, initially zero, and then the input vectors. The first `core` rows of `sweep` update
/// their unknowns in place `sweeps` times, as in Gauss–Seidel, and the other rows then do so once.
/// The result is `output` times the panel.
struct PanelMap {
  Index unknowns = 0;
  Index core = 0;
  Index inputs = 0;
  SparseMatrix sweep;
  int sweeps = 0;
  SparseMatrix output;
  /// An optional initial guess for the unknowns that are solved iteratively. Unknown v starts at
  /// start_shape[v] times the dot product of start_weights with the input vector.
  std::vector<double> start_shape = {};
  std::vector<double> start_weights = {};

  /// Returns the scalar multiplications needed to apply this linear map to one vector.
  double multiplications() const {
    return static_cast<double>((sweeps - 1) * sweep.offsets[core] + sweep.nonzeros() +
                               output.nonzeros() + start_shape.size() + start_weights.size());
  }
};

}  // namespace fastalign
