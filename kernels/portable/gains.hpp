#pragma once

#include <fastalign/kernels/operators/transport.hpp>

namespace fastalign::portable {

/// A way to form the gains: −Q/ε of a TransportCost, without its row and column terms.
class GainAssembly {
 public:
  GainAssembly() = default;
  GainAssembly(const GainAssembly&) = delete;
  GainAssembly& operator=(const GainAssembly&) = delete;
  virtual ~GainAssembly() = default;

  virtual void multiply() = 0;
  virtual void assemble() = 0;
};

/// The dense matrices of a transport step, beside its plan and fixed cost. All are f32 or f64.
struct StepMatrices {
  /// Whether the cost has the two halves of blocked, fused kernels, and so needs no `spare`.
  static bool is_lean(const Configuration& configuration) {
    return configuration.products == Products::blocked && configuration.fusion;
  }
  static double bytes(const Shape& shape, const Configuration& configuration);

  StepMatrices(Index rows, Index cols, const Configuration& configuration, Workspace& workspace);

  DenseMatrix gains;
  Block scratch;  ///< of the products while a cost is formed, and then of the transposed gains
  Block spare;    ///< as large as the gains either way round
};

std::unique_ptr<GainAssembly> make_gain_assembly(const TransportCost& cost, const DenseMatrix& plan,
                                                 const StepMatrices& matrices,
                                                 const Configuration& configuration,
                                                 Workspace& workspace);

}  // namespace fastalign::portable
