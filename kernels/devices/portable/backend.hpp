#pragma once

#include "kernels/operations/backend.hpp"
#include "kernels/runtime/tool_events.hpp"

namespace fastalign::portable {

/// Returns the tuning with defaults filled in for the GPU kernels' parameters that are not set.
inline Tuning with_team_defaults(Tuning tuning) {
  if (tuning.sinkhorn_teams == 0) tuning.sinkhorn_teams = 2;
  if (tuning.team_rows == 0) tuning.team_rows = 4;
  if (tuning.loads_in_flight == 0) tuning.loads_in_flight = 4;
  return tuning;
}

/// The back end for the kernels that are written for a GPU. This class runs them on the host's
/// threads, and derived classes run them on a GPU. In both cases, the host accesses the kernels'
/// operands only by copying, and work runs in the order in which it was submitted.
class Backend : public fastalign::Backend {
 public:
  std::string hardware() const override { return "the GPU kernels, on the host"; }
  Capabilities capabilities() const override {
    Capabilities own;
    own.team_kernels = true;
    return own;
  }
  double nominal_cores(int threads) const override { return threads / 2.0; }

  // On the host nothing has to wait, but the copies and fences are still reported to Kokkos Tools,
  // so that a profile shows what a GPU would do.
  void upload(void* to, const void* from, std::size_t bytes) override {
    const ReportedCopy copy(ReportedCopy::To::device, to, from, bytes);
    fastalign::Backend::upload(to, from, bytes);
    fence();
  }
  void download(void* to, const void* from, std::size_t bytes) override {
    const ReportedCopy copy(ReportedCopy::To::host, to, from, bytes);
    fastalign::Backend::upload(to, from, bytes);
    fence();
  }
  void fence() override { const ReportedWait wait; }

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
