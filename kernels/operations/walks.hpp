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
  double tolerance = 0;  ///< the error allowed in each row, relative to its length
  /// If not empty, this gives each node's class of indistinguishable nodes: an equitable partition
  /// in which each source is alone in its class. Classes are numbered in order, and each is a run
  /// of consecutive nodes.
  std::vector<Index> classes;
};

/// A linear map from some inputs to one output for each node, computed by sparse products on one
/// block of columns, the panel. The panel's rows hold the unknowns, which start at zero, and then
/// the inputs. The first `core` rows of `sweep` are applied in place `sweeps` times, and then its
/// other rows once. Multiplying the panel by `output` gives the result.
struct PanelMap {
  Index unknowns = 0;
  Index core = 0;
  Index inputs = 0;
  SparseMatrix sweep;
  int sweeps = 0;
  SparseMatrix output;
  /// An optional initial guess: unknown v, for v below `core`, starts at start_shape[v] times the
  /// dot product of start_weights with the inputs.
  std::vector<double> start_shape = {};
  std::vector<double> start_weights = {};

  /// Returns the multiplications needed for each column of the panel.
  double multiplications() const {
    return static_cast<double>((sweeps - 1) * sweep.offsets[core] + sweep.nonzeros() +
                               output.nonzeros() + start_shape.size() + start_weights.size());
  }
};

}  // namespace fastalign
