#pragma once

// A stand-in for the CUDA runtime, cuSPARSE and cuBLAS, under the real kernels/devices/cuda/. It
// refuses what their documentation forbids, and computes the rest on the host. Its memory is
// unreadable outside launches, copies and library calls, so host code that touches it crashes.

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
  std::map<std::string, int> launches;           ///< by label
  std::vector<std::function<void()>> downloads;  ///< which arrive only when it is synchronised
};

namespace fastalign::testing {

class Emulator {
 public:
  static constexpr std::size_t kMemoryBytes = std::size_t{40} << 30U;

  static Emulator& instance();

  std::byte* allocate(std::size_t bytes);
  void release(std::byte* block);
  /// Whether that range lies in one live allocation.
  bool holds(const void* begin, std::size_t bytes) const;
  std::size_t allocations() const { return blocks_.size(); }

  void set_accessible(bool accessible) const;
  /// Counts the work as given to the stream, and does it.
  void enqueue(cudaStream_t stream, const std::string& label,
               const std::function<void()>& work) const;
  void synchronize(cudaStream_t stream);
  bool is_busy() const;

  /// Counts a call, and says whether it is the one that must fail.
  bool fails(const std::string& call);

  std::recursive_mutex mutex;  ///< held in each call that several threads may make
  std::vector<cudaStream_t> streams;
  std::map<std::string, int> calls;
  std::string failing_call;
  std::size_t free_bytes = kMemoryBytes;
  bool computes = true;  ///< false checks the arguments alone, so that no page is touched
  int index_bits = 0;    ///< of the last sparse matrix described

 private:
  Emulator();

  std::byte* arena_;
  std::size_t used_ = 0;
  std::map<const std::byte*, std::size_t> blocks_;
};

/// Fails the running test unless the rule holds, and returns whether it does.
bool obeys(bool holds, const char* rule);

inline Emulator& gpu() { return Emulator::instance(); }

}  // namespace fastalign::testing
