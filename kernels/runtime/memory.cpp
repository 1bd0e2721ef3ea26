#include <fastalign/kernels/runtime/memory.hpp>

#include <fastalign/kernels/runtime/runtime.hpp>

#include <sys/mman.h>
#include <Kokkos_Core.hpp>

#include <new>

namespace fastalign {
namespace {

constexpr std::size_t kPage = 4096;
constexpr std::size_t kHugePage = std::size_t{2} << 20U;

}  // namespace

Block allocate(const std::string& label, std::size_t bytes) {
  // A gather jumps about a whole panel, so even one of half a huge page is worth its own TLB entry.
  const bool huge = bytes >= kHugePage / 2;
  const std::size_t alignment = huge ? kHugePage : kCacheLine;
  const std::size_t used = round_up(bytes, static_cast<int>(alignment));
  const std::size_t reserved = used + alignment;
  void* raw = nullptr;
  try {
    raw = Kokkos::HostSpace().allocate(label.c_str(), reserved);
  } catch (const std::exception&) {
    throw std::bad_alloc();
  }
  void* aligned = raw;
  std::size_t space = reserved;
  std::align(alignment, used, aligned, space);
#ifdef MADV_HUGEPAGE
  if (huge) madvise(aligned, used, MADV_HUGEPAGE);
#endif
  return {static_cast<std::byte*>(aligned), [label, raw, reserved](std::byte*) {
            Kokkos::HostSpace().deallocate(label.c_str(), raw, reserved);
          }};
}

Block allocate_spread(const std::string& label, std::size_t bytes) {
  Block block = allocate(label, bytes);
  const std::size_t workers = thread_count();
  on_each_worker("first_touch", [&](std::size_t worker) {
    const std::size_t end = bytes / workers * (worker + 1);
    for (std::size_t at = bytes / workers * worker; at < end; at += kPage) block.get()[at] = {};
  });
  return block;
}

}  // namespace fastalign
