#include "emulated_gpu/emulator.hpp"

#include "kernels/runtime/memory.hpp"

#include <gtest/gtest.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstring>

namespace fastalign::testing {

Emulator::Emulator()
    : arena_(static_cast<std::byte*>(mmap(nullptr, kMemoryBytes, PROT_NONE,
                                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0))) {
  if (arena_ == MAP_FAILED) throw std::bad_alloc();
}

Emulator& Emulator::instance() {
  static auto* const emulator = new Emulator;
  return *emulator;
}

// No address is used twice until all are free, so that a stale pointer is never a valid one.
std::byte* Emulator::allocate(std::size_t bytes) {
  constexpr int kAlignment = 256;
  if (blocks_.empty()) used_ = 0;
  if (fails("cudaMalloc") || used_ + bytes > kMemoryBytes) throw std::bad_alloc();
  std::byte* block = arena_ + used_;
  used_ += round_up(bytes, kAlignment);
  blocks_[block] = bytes;
  if (computes) {
    set_accessible(true);
    std::memset(block, 0xFF, bytes);
    set_accessible(false);
  }
  return block;
}

void Emulator::release(std::byte* block) {
  obeys(!is_busy(), "memory is freed only when no stream may be using it");
  blocks_.erase(block);
}

bool Emulator::holds(const void* begin, std::size_t bytes) const {
  const auto* first = static_cast<const std::byte*>(begin);
  auto block = blocks_.upper_bound(first);
  if (block == blocks_.begin()) return false;
  --block;
  return first + bytes <= block->first + block->second;
}

void Emulator::set_accessible(bool accessible) const {
  obeys(mprotect(arena_, used_, accessible ? PROT_READ | PROT_WRITE : PROT_NONE) == 0, "mprotect");
}

void Emulator::enqueue(cudaStream_t stream, const std::string& label,
                       const std::function<void()>& work) const {
  obeys(stream != nullptr, "no work goes to the default stream");
  if (stream == nullptr) return;
  stream->busy = true;
  ++stream->launches[label];
  if (!computes || !work) return;
  set_accessible(true);
  work();
  set_accessible(false);
}

void Emulator::synchronize(cudaStream_t stream) {
  for (const auto& download : stream->downloads) download();
  stream->downloads.clear();
  stream->busy = false;
}

bool Emulator::is_busy() const {
  return std::any_of(streams.begin(), streams.end(), [](auto* stream) { return stream->busy; });
}

bool Emulator::fails(const std::string& call) {
  ++calls[call];
  if (call != failing_call) return false;
  failing_call.clear();
  return true;
}

bool obeys(bool holds, const char* rule) {
  EXPECT_TRUE(holds) << "the emulated GPU's rule is broken: " << rule;
  return holds;
}

}  // namespace fastalign::testing
