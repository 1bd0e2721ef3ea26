#pragma once

#include <sys/mman.h>

#include <cstddef>

namespace fastalign::library {

/// OpenBLAS maps a buffer of this size for each of its threads, and another at its first call.
/// Little of the buffer is ever touched, so it matters only under a limit such as ulimit -v. If the
/// mapping fails, OpenBLAS retries for ever.
inline constexpr double kBlasBufferBytes = 129.0 * 1024 * 1024;

/// Returns true if the process's resource limits leave room to map this many bytes.
inline bool can_map(double bytes) {
  const auto size = static_cast<std::size_t>(bytes) + 1;
  void* trial = mmap(nullptr, size, PROT_READ | PROT_WRITE,
                     MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  return trial != MAP_FAILED && munmap(trial, size) == 0;
}

}  // namespace fastalign::library
