#pragma once

#include "kernels/devices/portable/kernels.hpp"
#include "kernels/operations/transport.hpp"

namespace fastalign::portable {

/// A way to form the gains, in f32 or f64.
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

/// With shifts of zero.
GainTerms gain_terms(const TransportCost& cost, const DenseMatrix& plan, Element real);

/// Adds the cost's bonus, which the host holds, to the gains.
void add_bonus(const TransportCost& cost, const DenseMatrix& gains);

/// A row of Q, from gains that have that shift.
void read_cost_from_gains(const TransportCost& cost, const DenseMatrix& gains, Index row,
                          double shift, double* entries);

/// For blocked, fused kernels. One walk over each graph feeds both products, and the gains are the
/// epilogue of the second. They take the place of the strips.
std::unique_ptr<GainAssembly> make_paired_gathers(const TransportCost& cost, const GainTerms& terms,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);
/// Of the workspace's "left_product", which is all that those need.
std::size_t paired_gathers_bytes(Index rows, Index cols, Precision precision);

/// Both products are stored whole: the edge term in the place of the gains, and the other in
/// `spare`. Without fusion, it leaves out the shifts.
std::unique_ptr<GainAssembly> make_whole_products(const TransportCost& cost, const GainTerms& terms,
                                                  const Block& spare,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);

/// The bytes of one matrix, in the element that is computed in and in the plan's.
struct MatrixBytes {
  MatrixBytes(const Shape& shape, Precision precision)
      : real(shape.entries() * static_cast<double>(bytes_of(real_element(precision)))),
        stored(shape.entries() * static_cast<double>(bytes_of(plan_element(precision)))) {}

  double real;
  double stored;
};

// Each gives `multiply`, `assemble_cost` and `memory_bytes`.
TransportWork paired_gathers_work(const Shape& shape, Precision precision);
TransportWork whole_products_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
