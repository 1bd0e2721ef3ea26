#include <fastalign/kernels/operators/transport.hpp>

#include <fastalign/kernels/cpu/transports.hpp>
#include <fastalign/kernels/portable/transport.hpp>

namespace fastalign {

std::unique_ptr<Transport> make_transport(const TransportCost& cost, const DenseMatrix& plan,
                                          Start start, const Configuration& configuration,
                                          Workspace& workspace) {
  if (configuration.device != Device::cpu) {
    return portable::make_device_transport(cost, plan, start, configuration, workspace);
  }
  return (configuration.fusion ? cpu::make_fused_transport : cpu::make_unfused_transport)(
      cost, plan, start, configuration, workspace);
}

TransportWork transport_work(const Shape& shape, Start start, const Configuration& configuration,
                             int threads) {
  if (configuration.device != Device::cpu) {
    return portable::device_transport_work(shape, configuration);
  }
  return configuration.fusion ? cpu::fused_transport_work(shape, start, configuration, threads)
                              : cpu::unfused_transport_work(shape, configuration, threads);
}

}  // namespace fastalign
