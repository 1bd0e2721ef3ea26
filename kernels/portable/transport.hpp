#pragma once

#include <fastalign/kernels/operators/transport.hpp>

namespace fastalign::portable {

std::unique_ptr<Transport> make_device_transport(const TransportCost& cost, const DenseMatrix& plan,
                                                 Start start, const Configuration& configuration,
                                                 Workspace& workspace);
TransportWork device_transport_work(const Shape& shape, const Configuration& configuration);

}  // namespace fastalign::portable
