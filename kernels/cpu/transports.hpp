#pragma once

#include <fastalign/kernels/operators/transport.hpp>

namespace fastalign::cpu {

std::unique_ptr<Transport> make_fused_transport(const TransportCost& cost, const DenseMatrix& plan,
                                                Start start, const Configuration& configuration,
                                                Workspace& workspace);
TransportWork fused_transport_work(const Shape& shape, Start start,
                                   const Configuration& configuration, int threads);

/// The ablation's baseline: one pass for each operation, with buffers reused.
std::unique_ptr<Transport> make_unfused_transport(const TransportCost& cost,
                                                  const DenseMatrix& plan, Start start,
                                                  const Configuration& configuration,
                                                  Workspace& workspace);
TransportWork unfused_transport_work(const Shape& shape, const Configuration& configuration,
                                     int threads);

}  // namespace fastalign::cpu
