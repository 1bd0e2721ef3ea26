#pragma once

#include "kernels/operations/transport.hpp"

namespace fastalign::portable {

/// Makes a transport step with Sinkhorn in the log domain. Without fusion it is the baseline. With
/// fusion it uses the paper's kernel, which only the kernel registry runs.
std::unique_ptr<Transport> make_log_transport(const TransportCost& cost, const DenseMatrix& plan,
                                              Start start, const Configuration& configuration,
                                              Workspace& workspace);

TransportWork log_transport_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
