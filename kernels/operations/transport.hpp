#pragma once

#include "kernels/operations/products.hpp"

#include <algorithm>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

namespace fastalign {

/// The term weight × left S rightᵀ of a cost, or weight × log of it.
struct ProductTerm {
  double weight = 0;
  SparseMatrix left;
  SparseMatrix right;
};

/// Some entries of a row, by ascending column.
struct SparseRow {
  std::vector<Index> columns;
  std::vector<double> values;
};

/// A cost that depends on the plan S:
///
///   Q = fixed + row_term 1ᵀ + 1 column_termᵀ − discount [j = discounted[i]]
///       − edge(S) − log neighbour(S) − plan_weight × log(S) − bonus
///
/// Each log has kLogFloor added to its argument. The edge and neighbour terms have the same sparse
/// patterns. The dense matrices hold only this rank's rows, and everything else covers all rows.
struct TransportCost {
  static constexpr double kLogFloor = 1e-30;  ///< τ

  DenseMatrix fixed;  ///< in the precision's cost element
  std::vector<double> row_term;
  std::vector<double> column_term;
  std::vector<Index> discounted;  ///< for each row a column, or −1
  double discount = 0;
  ProductTerm edge;
  ProductTerm neighbour;
  double plan_weight = 0;
  double epsilon = 1;  ///< ε, the entropic regularisation
  /// How many identical rows, or columns, each stored one stands for. Empty means 1 for all.
  std::vector<double> row_sizes{};
  std::vector<double> column_sizes{};
  /// A sparse term that is subtracted from the cost. It is empty, or has one element for each of
  /// this rank's rows. It may change between steps.
  std::vector<SparseRow> bonus{};
};

/// Sinkhorn's marginal on one side, as the count of nodes in each row or column.
struct Marginal {
  /// `given` is the row_sizes or column_sizes of a cost with so many rows or columns.
  Marginal(const std::vector<double>& given, Index count)
      : sizes(given.empty() ? std::vector<double>(count, 1) : given),
        nodes(std::accumulate(sizes.begin(), sizes.end(), 0.0)) {}

  /// Returns the sizes from index `first` on, padded with zeros to a whole SIMD vector.
  template <class Real>
  Buffer<Real> padded(Index first = 0) const {
    Buffer<Real> buffer("sizes", round_up(sizes.size(), kLanes));
    std::copy(sizes.begin() + first, sizes.end(), buffer.begin());
    return buffer;
  }

  std::vector<double> sizes;
  double nodes;
};

/// Selects the first plan: 1/(rows × cols) in every entry, or the values that its matrix holds.
enum class Start { uniform, given };

/// Proximal steps of entropic optimal transport between uniform marginals. A step calls the first
/// four functions in order. The row potential f starts at zero, and carries over. Rows and columns
/// count as often as their sizes say, in all sums and in rows × cols.
class Transport {
 public:
  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  /// Computes the sparse products of the plan. Blocked, fused kernels compute only the left halves.
  virtual void multiply() = 0;
  /// Finishes the products and assembles Q.
  virtual void assemble_cost() = 0;
  /// Each iteration updates g and then f. Another call goes on from there.
  virtual void sinkhorn(int iterations) = 0;
  /// S = damping S + (1 − damping) exp((f + g − Q)/ε) / (rows × cols). Returns the L1 change.
  virtual double update_plan(double damping) = 0;

  /// Returns the share of K that Sinkhorn's last iteration read, if it left out the rest.
  virtual std::optional<double> truncated_share() const { return std::nullopt; }

  /// Reads one row of Q. Call it only between assemble_cost() and sinkhorn().
  virtual void read_cost(Index row, double* entries) const = 0;
  /// Writes f − row_term for each of this rank's rows, up to a constant, after update_plan().
  virtual void read_potential(double* entries) const = 0;
};

/// The plan is in the precision's plan element. The cost and the workspace must outlive the result.
std::unique_ptr<Transport> make_transport(const TransportCost& cost, const DenseMatrix& plan,
                                          Start start, const Configuration& configuration,
                                          Workspace& workspace);

/// The work of each part of a step.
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
