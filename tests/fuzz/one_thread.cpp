#include "kernels/runtime/parts.hpp"

namespace fastalign {

// Implements the readers' parallel loop on one thread, because the fuzzer is built without Kokkos.

Parts::Parts(Offset /*steps*/) : count_(1) {}

void Parts::run(const std::string& /*label*/, const std::function<void(int)>& body) const {
  for (int part = 0; part < count_; ++part) body(part);
}

void do_both(const std::function<void()>& first, const std::function<void()>& second) {
  first();
  second();
}

void map_pages(void* /*memory*/, std::size_t /*bytes*/) {}

}  // namespace fastalign
