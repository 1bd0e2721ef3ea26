#pragma once

#include <fastalign/kernels/base/configuration.hpp>

#include <cstddef>
#include <memory>
#include <string>

namespace fastalign {

inline constexpr std::size_t kCacheLine = 64;

template <class Integer>
constexpr Integer round_up(Integer value, int multiple) {
  return (value + multiple - 1) / multiple * multiple;
}

using Block = std::shared_ptr<std::byte>;

/// Uninitialised memory from Kokkos, aligned to a cache line. Throws std::bad_alloc.
Block allocate(const std::string& label, std::size_t bytes);

/// The same, with each worker touching its share first, so that the pages lie near it.
Block allocate_spread(const std::string& label, std::size_t bytes);

/// Uninitialised memory for a device's kernels.
Block allocate_on(Device device, const std::string& label, std::size_t bytes);

/// An aligned array of zeros. Copies share the elements.
template <class T>
class Buffer {
 public:
  Buffer() = default;
  Buffer(const std::string& label, std::size_t size)
      : block_(allocate(label, size * sizeof(T))), size_(size) {
    std::uninitialized_value_construct_n(data(), size);
  }

  T* data() const { return reinterpret_cast<T*>(block_.get()); }
  std::size_t size() const { return size_; }
  T& operator[](std::size_t index) const { return data()[index]; }
  T* begin() const { return data(); }
  T* end() const { return data() + size_; }

 private:
  Block block_;
  std::size_t size_ = 0;
};

}  // namespace fastalign
