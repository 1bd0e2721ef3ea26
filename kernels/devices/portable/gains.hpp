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

/// Converts a cost into the operands and weights from which a device computes −cost/ε. Every row's
/// shift starts at zero.
GainTerms gain_terms(const TransportCost& cost, const DenseMatrix& plan, Element real);

/// Adds the sparse term cost.bonus, divided by ε, from host memory to `gains`, the device's matrix
/// of −cost/ε.
void add_bonus(const TransportCost& cost, const DenseMatrix& gains);

/// Recovers one row of the cost matrix from `gains`, whose row holds shift − cost/ε without the
/// cost's row and column terms.
void read_cost_from_gains(const TransportCost& cost, const DenseMatrix& gains, Index row,
                          double shift, double* entries);

/// Makes the blocked, fused computation of the gains, −cost/ε. One pass over each graph serves both
/// the edge and the neighbourhood product A S Bᵀ. The gains are assembled during the multiplication
/// by Bᵀ, and overwrite the stored A S.
std::unique_ptr<GainAssembly> make_paired_gathers(const TransportCost& cost, const GainTerms& terms,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);
/// Returns the size of the workspace block "left_product", the only one that make_paired_gathers()
/// needs.
std::size_t paired_gathers_bytes(Index rows, Index cols, Precision precision);

/// Makes a computation of the gains, −cost/ε, that stores both sparse products whole: the edge term
/// in the output matrix, and the neighbourhood term in `spare`. Without fusion, it does not add
/// terms.shifts.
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
