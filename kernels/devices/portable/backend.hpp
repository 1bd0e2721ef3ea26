#pragma once

#include "kernels/operations/backend.hpp"

namespace fastalign::portable {

/// The kernels written for a GPU: on the host's threads, unless a derived class has a GPU. The host
/// reaches their memory only by copying, and work runs in the order given.
class Backend : public fastalign::Backend {
 public:
  std::string hardware() const override { return "the GPU kernels, on the host"; }
  Capabilities capabilities() const override {
    Capabilities own;
    own.team_kernels = true;
    return own;
  }
  double nominal_cores(int threads) const override { return threads / 2.0; }
  Work blocked_two_sided_work(const Shape&, const Configuration&, int) const override;
  TransportWork transport_work(const Shape&, Start, const Configuration&, int) const override;
  std::unique_ptr<SparseProduct> blocked_product(const SparseMatrix&, const Configuration&,
                                                 Workspace&) override;
  std::unique_ptr<TwoSidedProduct> blocked_two_sided(const SparseMatrix&, const SparseMatrix&,
                                                     const Configuration&, Workspace&) override;
  std::unique_ptr<Transport> transport(const TransportCost&, const DenseMatrix&, Start,
                                       const Configuration&, Workspace&) override;
};

}  // namespace fastalign::portable
