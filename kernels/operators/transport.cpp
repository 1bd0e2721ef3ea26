#include <fastalign/kernels/operators/transport.hpp>

#include <fastalign/kernels/runtime/backend.hpp>

namespace fastalign {

std::unique_ptr<Transport> make_transport(const TransportCost& cost, const DenseMatrix& plan,
                                          Start start, const Configuration& configuration,
                                          Workspace& workspace) {
  return backend_of(configuration.device).transport(cost, plan, start, configuration, workspace);
}

TransportWork transport_work(const Shape& shape, Start start, const Configuration& configuration,
                             int threads) {
  return backend_of(configuration.device).transport_work(shape, start, configuration, threads);
}

}  // namespace fastalign
