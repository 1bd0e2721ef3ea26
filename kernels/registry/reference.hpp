#pragma once

// These are reference versions of the kernels, in plain double-precision loops. They compute one
// row at a time, so that a large result can be checked on a sample.

#include "kernels/operations/transport.hpp"
#include "kernels/solvers/positions/positions.hpp"

#include <functional>
#include <vector>

namespace fastalign::reference {

using Row = std::vector<double>;

Row row_of(const DenseMatrix& x, Index i);
Row product_row(const SparseMatrix& a, const DenseMatrix& x, Index i);
Row two_sided_row(const SparseMatrix& a, const DenseMatrix& x, const SparseMatrix& b, Index i);
Row unit_row(Row row);
double dot(const Row& a, const Row& b);
/// Returns node i's positional encoding, before it is scaled to unit length.
Row position_row(const RestartWalk& system, Index i);
Row cost_row(const TransportCost& cost, const DenseMatrix& plan, Index i);

/// Runs Sinkhorn in the log domain from a row potential of zero, on the cost matrix whose rows
/// `read_cost` gives.
class Sinkhorn {
 public:
  Sinkhorn(Index rows, Index cols, double epsilon, int iterations,
           const std::function<void(Index, double*)>& read_cost);

  /// Returns the row of the transport plan that corresponds to the given row of the cost matrix.
  Row plan_row(const Row& cost) const;

 private:
  double row_potential(const Row& cost) const;

  Index rows_;
  double epsilon_;
  Row g_;
};

}  // namespace fastalign::reference
