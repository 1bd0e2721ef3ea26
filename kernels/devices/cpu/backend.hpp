#pragma once

#include "kernels/operations/backend.hpp"
#include "kernels/runtime/simd_target.hpp"

namespace fastalign::cpu {

class Backend final : public fastalign::Backend {
 public:
  std::string hardware() const override { return simd_target(); }
  Capabilities capabilities() const override {
    Capabilities own;
    own.panel_maps = own.preload = own.sparse_plan = own.compression = own.ranks = true;
    return own;
  }
  double nominal_cores(int threads) const override { return threads; }
  Work blocked_two_sided_work(const Shape&, const Configuration&, int) const override;
  TransportWork transport_work(const Shape&, Start, const Configuration&, int) const override;
  std::unique_ptr<SparseProduct> blocked_product(const SparseMatrix&, const Configuration&,
                                                 Workspace&) override;
  std::unique_ptr<TwoSidedProduct> blocked_two_sided(const SparseMatrix&, const SparseMatrix&,
                                                     const Configuration&, Workspace&) override;
  std::unique_ptr<Transport> transport(const TransportCost&, const DenseMatrix&, Start,
                                       const Configuration&, Workspace&) override;
};

/// Makes the unfused solver that is the ablation's baseline. It makes one pass over memory for each
/// operation, and reuses its buffers.
std::unique_ptr<Transport> make_unfused_transport(const TransportCost& cost,
                                                  const DenseMatrix& plan, Start start,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);
TransportWork unfused_transport_work(const Shape& shape, const Configuration& configuration,
                                     int threads);

}  // namespace fastalign::cpu
