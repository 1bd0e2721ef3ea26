#include "kernels/devices/cuda/backend.hpp"

#include "support/errors.hpp"

namespace fastalign::cuda {

const Probe& probe() {
  static const Probe none{{}, "this build has no cuda device: 'make cuda' builds one with it"};
  return none;
}

Backend& backend() {
  // Stands in for the CUDA back end in a build without CUDA. Only the methods below have to throw,
  // since the others need a matrix on the GPU and so are never reached.
  struct Absent final : Backend {
    void start() override { throw InputError(why_absent()); }
    Block allocate(const std::string&, std::size_t) override { throw InputError(why_absent()); }
    double free_bytes() override { throw InputError(why_absent()); }
  };
  static Absent absent;
  return absent;
}

}  // namespace fastalign::cuda
