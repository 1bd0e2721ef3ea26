// Defines libFuzzer's entry point, which ci/fuzz builds and runs.

#include "targets.hpp"

#include <cstdint>
#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, size_t size) {
  static const char* const target = std::getenv("FASTALIGN_FUZZ_TARGET");
  fastalign::run_fuzz_target(target == nullptr ? "" : target,
                             {reinterpret_cast<const char*>(data), size});
  return 0;
}
