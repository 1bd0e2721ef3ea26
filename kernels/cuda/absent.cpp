#include <fastalign/kernels/cuda/backend.hpp>

#include <fastalign/kernels/base/errors.hpp>

namespace fastalign::cuda {

const Probe& probe() {
  static const Probe none{{}, "this build has no cuda device: 'make cuda' builds one that has"};
  return none;
}

Backend& backend() { throw InputError(probe().why_absent); }

}  // namespace fastalign::cuda
