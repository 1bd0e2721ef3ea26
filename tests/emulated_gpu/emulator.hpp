#pragma once

// Emulates the CUDA runtime, cuSPARSE and cuBLAS, so that kernels/devices/cuda/ can be tested
// without a GPU. It refuses what their documentation forbids, and computes the rest on the host.
// Its memory is unreadable outside launches, copies and library calls, so host code that touches it
// crashes.

#include <cuda_runtime_api.h>

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <vector>

struct CUstream_st {
  bool busy = false;
  int waits = 0;
  /// Counts the kernel launches on this stream, by their labels.
  std::map<std::string, int> launches;
  /// Holds the pending device-to-host copies, which complete only when the stream is synchronised.
  std::vector<std::function<void()>> downloads;
};

namespace fastalign::testing {

class Emulator {
 public:
  static constexpr std::size_t kMemoryBytes = std::size_t{40} << 30U;

  static Emulator& instance();

  std::byte* allocate(std::size_t bytes);
  void release(std::byte* block);
  /// Returns true if the `bytes` bytes from `begin` lie within one live allocation.
  bool holds(const void* begin, std::size_t bytes) const;
  std::size_t allocations() const { return blocks_.size(); }

  void set_accessible(bool accessible) const;
  /// Counts a launch on the stream under `label`, and runs `work` at once.
  void enqueue(cudaStream_t stream, const std::string& label,
               const std::function<void()>& work) const;
  void synchronize(cudaStream_t stream);
  bool is_busy() const;

  /// Counts a call of an API function, and returns true if the test has asked for it to fail.
  bool fails(const std::string& call);

  /// Every emulated call that several threads may make holds this lock.
  std::recursive_mutex mutex;
  std::vector<cudaStream_t> streams;
  std::map<std::string, int> calls;
  std::string failing_call;
  std::size_t free_bytes = kMemoryBytes;
  /// If this is false, calls only check their arguments, so that no memory page is touched.
  bool computes = true;
  /// Holds the index width of the sparse matrix most recently described to cuSPARSE.
  int index_bits = 0;

 private:
  Emulator();

  std::byte* arena_;
  std::size_t used_ = 0;
  std::map<const std::byte*, std::size_t> blocks_;
};

/// Fails the running test with the message `rule` unless `holds` is true, and returns `holds`.
bool obeys(bool holds, const char* rule);

inline Emulator& gpu() { return Emulator::instance(); }

}  // namespace fastalign::testing
