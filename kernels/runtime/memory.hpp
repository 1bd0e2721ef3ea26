#pragma once

#include "kernels/runtime/configuration.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <type_traits>

namespace fastalign {

inline constexpr std::size_t kCacheLine = 64;

template <class Integer>
constexpr Integer round_up(Integer value, int multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

using Block = std::shared_ptr<std::byte>;

/// Allocates uninitialised memory from Kokkos, aligned to a cache line. Throws std::bad_alloc.
Block allocate(const std::string& label, std::size_t bytes);

/// Allocates uninitialised host memory, and has each worker thread touch its share first, so that
/// the pages lie on that thread's NUMA node.
Block allocate_spread(const std::string& label, std::size_t bytes);

/// Allocates uninitialised memory that the device's kernels can access.
Block allocate_on(Device device, const std::string& label, std::size_t bytes);

bool has_own_memory(Device device);

// Each copy waits for the device's earlier work, and returns when the copy is done.
void copy_to_device(Device device, void* to, const void* from, std::size_t bytes);
void copy_to_host(Device device, void* to, const void* from, std::size_t bytes);

/// Fills the memory with zeros, in parallel if the worker threads are available to the caller.
void clear_spread(std::byte* memory, std::size_t bytes);

/// A zero-initialised array, aligned to a cache line. Copies of a Buffer share its elements.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(const std::string& label, std::size_t size)
      : block_(allocate(label, size * sizeof(T))), size_(size) {
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (const T first{}; is_all_zeros(&first, sizeof first)) {
        clear_spread(block_.get(), size * sizeof(T));
        return;
      }
    }
    std::uninitialized_value_construct_n(data(), size);
  }

  /// Leaves the elements unset, so that each page is first touched by the thread that uses it.
  static Buffer uncleared(const std::string& label, std::size_t size) {
    Buffer buffer;
    buffer.block_ = allocate(label, size * sizeof(T));
    buffer.size_ = size;
    return buffer;
  }

  T* data() const { return reinterpret_cast<T*>(block_.get()); }
  std::size_t size() const { return size_; }
  T& operator[](std::size_t index) const { return data()[index]; }
  T* begin() const { return data(); }
  T* end() const { return data() + size_; }

 private:
  static bool is_all_zeros(const void* value, std::size_t bytes) {
    const auto* first = static_cast<const unsigned char*>(value);
    return std::all_of(first, first + bytes, [](unsigned char byte) { return byte == 0; });
  }

  Block block_;
  std::size_t size_ = 0;
};

}  // namespace fastalign
