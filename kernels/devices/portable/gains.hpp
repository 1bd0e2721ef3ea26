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

/// Builds the terms of the gains from a cost, with every row's shift set to zero.
GainTerms gain_terms(const TransportCost& cost, const DenseMatrix& plan, Element real);

/// Adds the cost's bonus, which the host holds, to the gains.
void add_bonus(const TransportCost& cost, const DenseMatrix& gains);

/// Recovers one row of the cost Q from gains that include `shift`.
void read_cost_from_gains(const TransportCost& cost, const DenseMatrix& gains, Index row,
                          double shift, double* entries);

/// Makes the assembly for blocked, fused kernels. One pass over each graph feeds both products, and
/// the gains are the epilogue of the right products. The gains overwrite the strips.
std::unique_ptr<GainAssembly> make_paired_gathers(const TransportCost& cost, const GainTerms& terms,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);
/// Returns the size of the workspace block "left_product", the only one that make_paired_gathers()
/// needs.
std::size_t paired_gathers_bytes(Index rows, Index cols, Precision precision);

/// Makes an assembly that stores both products whole: the edge term in the gains' matrix, and the
/// neighbourhood term in `spare`. Without fusion, it leaves out the shifts.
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

// Each of these fills in only `multiply`, `assemble_cost` and `memory_bytes`.
TransportWork paired_gathers_work(const Shape& shape, Precision precision);
TransportWork whole_products_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
