#pragma once

#include "pipeline/problem/problem.hpp"

#include <memory>
#include <vector>

#pragma GCC visibility push(default)
namespace fastalign {

class DenseMatrix;
class DensePlan;
class Network;
struct SparsePlan;

/// The n1 × n2 transport plan S, in the caller's node order. Copies share the matrix. A GPU's plan
/// stays in the GPU's memory, where matches and metrics are computed.
class Plan {
 public:
  /// Takes entries in row-major order.
  Plan(Index rows, Index cols, const std::vector<double>& entries);

  /// Wraps a matrix in which node i of graph 1 is row row_of[i], and node j of graph 2 is column
  /// column_of[j]. An empty list means the identity, and a row of -1 means that another MPI rank
  /// holds the node. Several nodes may share a row or column.
  explicit Plan(const DenseMatrix& matrix, std::vector<Index> row_of = {},
                std::vector<Index> column_of = {}, Network* network = nullptr);

  explicit Plan(std::shared_ptr<const SparsePlan> sparse);

  Index rows() const;
  Index cols() const;

  /// Returns the sparse representation of an approximate plan, or null for an exact one. An
  /// approximate plan's rows can be read like any others, but reading them all takes quadratic
  /// time.
  const SparsePlan* sparse() const { return sparse_.get(); }

  /// Returns the matrix of an exact plan, or null for an approximate one.
  const DensePlan* dense() const { return dense_.get(); }

  /// Returns the plan in the host's memory, copying it if it is on a GPU. Call this before reading
  /// many rows, since each would otherwise be a transfer.
  Plan on_host() const;

  /// Returns whether the model took the edges as undirected, directed or typed, which decides which
  /// nodes it could tell apart.
  Edges edges() const { return edges_; }
  void set_edges(Edges edges) { edges_ = edges; }

  /// Returns the MPI ranks over which the rows are distributed, or null.
  Network* network() const { return network_; }

  /// Returns true if this rank can read the row. A single process holds every row.
  bool holds(Index row) const;

  /// Reads a row. Widening to double is exact, so ties stay ties. Several threads may read at once.
  void read_row(Index row, std::vector<double>& values) const;
  double at(Index row, Index column) const;

 private:
  std::shared_ptr<const DensePlan> dense_;
  std::shared_ptr<const SparsePlan> sparse_;
  Network* network_ = nullptr;
  Edges edges_ = Edges::undirected;
};

}  // namespace fastalign
#pragma GCC visibility pop
