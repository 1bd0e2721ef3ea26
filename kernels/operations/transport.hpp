#pragma once

#include "kernels/operations/products.hpp"

#include <algorithm>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

namespace fastalign {

/// A term of the cost that multiplies the plan S on both sides. It is weight × (left S rightᵀ) for
/// the edge term, and weight × log(left S rightᵀ) for the neighbourhood term.
struct ProductTerm {
  double weight = 0;
  SparseMatrix left;
  SparseMatrix right;
};

/// The non-zero entries of one row, in ascending order of column.
struct SparseRow {
  std::vector<Index> columns;
  std::vector<double> values;
};

/// The cost matrix as a function of the transport plan S, in terms of this struct's fields:
///
///   Q = fixed + row_term 1ᵀ + 1 column_termᵀ − discount [j = discounted[i]]
///       − edge(S) − log neighbour(S) − plan_weight × log(S) − bonus
///
/// Each log has kLogFloor added to its argument. The edge and neighbour terms have the same sparse
/// patterns. Dense matrices hold only this MPI rank's rows, and everything else covers all rows.
struct TransportCost {
  /// This is added to the argument of each logarithm in the cost, to keep it finite.
  static constexpr double kLogFloor = 1e-30;

  DenseMatrix fixed;  ///< the part of the cost that is computed once, stored as cost_element()
  std::vector<double> row_term;
  std::vector<double> column_term;
  /// For each row that is an anchor, the column of its known match, and −1 for the other rows. The
  /// cost of each such pair is lowered by `discount`.
  std::vector<Index> discounted;
  double discount = 0;
  ProductTerm edge;
  ProductTerm neighbour;
  double plan_weight = 0;
  double epsilon = 1;  ///< ε, the entropic regularisation
  /// Indistinguishable nodes may share a row or column of the transport plan. These give the count
  /// of nodes in each row and in each column, or are empty if every count is 1.
  std::vector<double> row_sizes{};
  std::vector<double> column_sizes{};
  /// A sparse matrix that is subtracted from the cost, and may change between outer iterations. It
  /// is empty, or has one element for each of this MPI rank's rows.
  std::vector<SparseRow> bonus{};
};

/// The marginal of the transport plan's rows or of its columns. Indistinguishable nodes may share a
/// row or column, whose mass is then proportional to its count of nodes.
struct Marginal {
  /// `given` holds the count of nodes in each of `count` rows or columns. If it is empty, each has
  /// one node.
  Marginal(const std::vector<double>& given, Index count)
      : sizes(given.empty() ? std::vector<double>(count, 1) : given),
        nodes(std::accumulate(sizes.begin(), sizes.end(), 0.0)) {}

  /// Returns the count of nodes in each row or column from index `first` on, padded with zeros to a
  /// whole SIMD vector.
  template <class Real>
  Buffer<Real> padded(Index first = 0) const {
    Buffer<Real> buffer("sizes", round_up(sizes.size(), kLanes));
    std::copy(sizes.begin() + first, sizes.end(), buffer.begin());
    return buffer;
  }

  std::vector<double> sizes;
  double nodes;
};

/// Selects the initial transport plan: 1/(rows × cols) in every entry, or the caller's values.
enum class Start { uniform, given };

/// Solves entropic optimal transport between uniform marginals by proximal steps. Each step calls
/// multiply(), assemble_cost(), sinkhorn() and update_plan(), in that order. The row potential f
/// starts at zero, and carries over between steps. A row or column that stands for several nodes
/// counts that many times, in all sums and in rows × cols.
class Transport {
 public:
  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  /// Computes the sparse products A S Bᵀ of the plan S. The blocked, fused kernels compute only A S
  /// here, and leave the rest to assemble_cost().
  virtual void multiply() = 0;
  /// Finishes the sparse products and assembles the cost matrix Q.
  virtual void assemble_cost() = 0;
  /// Runs Sinkhorn's iterations, each of which updates the column potential g and then the row
  /// potential f. A further call continues from the same potentials.
  virtual void sinkhorn(int iterations) = 0;
  /// Sets the plan S to damping × S + (1 − damping) exp((f + g − Q)/ε) / (rows × cols), for the
  /// potentials f and g and the cost Q. Returns the L1 norm of the change.
  virtual double update_plan(double damping) = 0;

  /// Returns the fraction of the Gibbs kernel exp(−cost/ε) that Sinkhorn's last iteration read, or
  /// nothing if it did not skip the negligible entries.
  virtual std::optional<double> truncated_share() const { return std::nullopt; }

  /// Reads one row of the cost matrix. Call it only between assemble_cost() and sinkhorn().
  virtual void read_cost(Index row, double* entries) const = 0;
  /// Writes Sinkhorn's row potential (its dual vector) to `entries`, for this MPI rank's rows. The
  /// values exclude TransportCost::row_term, and may all be shifted by one constant. Call it after
  /// update_plan().
  virtual void read_potential(double* entries) const = 0;
};

/// Makes the solver for the configuration's device. `plan` must have the element type that
/// plan_element() gives. The cost and the workspace must outlive the solver.
std::unique_ptr<Transport> make_transport(const TransportCost& cost, const DenseMatrix& plan,
                                          Start start, const Configuration& configuration,
                                          Workspace& workspace);

/// The bytes and flops of each part of one outer iteration.
struct TransportWork {
  Work multiply;
  Work assemble_cost;
  Work first_iteration;
  Work later_iteration;
  Work update_plan;
  double memory_bytes = 0;  ///< the memory needed in addition to the plan and the cost
};

TransportWork transport_work(const Shape& shape, Start start, const Configuration& configuration,
                             int threads);

}  // namespace fastalign
