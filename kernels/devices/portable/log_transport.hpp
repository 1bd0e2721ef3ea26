#pragma once

#include "kernels/operations/transport.hpp"

namespace fastalign::portable {

/// Makes a solver with Sinkhorn in the log domain. Without fusion it is the ablation's baseline.
/// With fusion it uses the paper's GPU kernel, which only the kernel tests and benchmarks run.
std::unique_ptr<Transport> make_log_transport(const TransportCost& cost, const DenseMatrix& plan,
                                              Start start, const Configuration& configuration,
                                              Workspace& workspace);

TransportWork log_transport_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
