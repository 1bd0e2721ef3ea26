#pragma once

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/operations/transport.hpp"

namespace fastalign::portable {

/// The interface for computing the matrix of gains, −cost/ε, in f32 or f64.
class GainAssembly {
 public:
  GainAssembly() = default;
  GainAssembly(const GainAssembly&) = delete;
  GainAssembly& operator=(const GainAssembly&) = delete;
  virtual ~GainAssembly() = default;

  virtual void multiply() = 0;
  virtual void assemble() = 0;
  virtual const DenseMatrix& gains() const = 0;
};

/// Converts a cost into the operands and weights from which a device computes −cost/ε. The offsets
/// that Sinkhorn adds to the rows, GainTerms::shifts, start at zero.
GainTerms gain_terms(const TransportCost& cost, const DenseMatrix& plan, Element real);

/// Adds cost.bonus / ε to `gains`, the device's matrix of −cost/ε. The bonus is a sparse matrix in
/// host memory that lowers the cost of some pairs of nodes.
void add_bonus(const TransportCost& cost, const DenseMatrix& gains);

/// Recovers one row of the cost matrix from `gains`, whose row holds shift − cost/ε. It adds back
/// cost.row_term and cost.column_term, the per-row and per-column constants that `gains` omits.
void read_cost_from_gains(const TransportCost& cost, const DenseMatrix& gains, Index row,
                          double shift, double* entries);

/// Makes the column-blocked, fused computation of −cost/ε. The edge and neighbourhood terms each
/// need a product A S Bᵀ of the plan S with sparse A and B, and one pass over each graph serves
/// both. The result is assembled during the multiplication by Bᵀ, and overwrites the stored A S.
std::unique_ptr<GainAssembly> make_paired_gathers(const TransportCost& cost, const GainTerms& terms,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);
/// Returns the bytes of workspace that the blocked, fused cost update (make_paired_gathers) needs.
/// They form one buffer, named "left_product".
std::size_t paired_gathers_bytes(Index rows, Index cols, Precision precision);

/// Makes a computation of −cost/ε that stores both sparse products as full matrices: the edge term
/// in the output matrix, and the neighbourhood term in `spare`. With fusion off, it does not add
/// the per-row offsets terms.shifts.
std::unique_ptr<GainAssembly> make_whole_products(const TransportCost& cost, const GainTerms& terms,
                                                  const Block& spare,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);

/// The bytes of one matrix, in the arithmetic type (`real`) and in the plan's type (`stored`).
struct MatrixBytes {
  MatrixBytes(const Shape& shape, Precision precision)
      : real(shape.entries() * static_cast<double>(bytes_of(real_element(precision)))),
        stored(shape.entries() * static_cast<double>(bytes_of(plan_element(precision)))) {}

  double real;
  double stored;
};

// These estimate the work of computing −cost/ε, so they fill in only the fields `multiply`,
// `assemble_cost` and `memory_bytes`.
TransportWork paired_gathers_work(const Shape& shape, Precision precision);
TransportWork whole_products_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
