#include "kernels/runtime/memory.hpp"

#include "kernels/runtime/parts.hpp"
#include "support/memory_limit.hpp"

#include <sys/mman.h>
#include <Kokkos_Core.hpp>

#include <algorithm>
#include <cstring>
#include <new>

namespace fastalign {
namespace {

constexpr std::size_t kPage = 4096;

/// Returns the page size to which a block is aligned. A small block gets 2 MB even where huge pages
/// are far larger, since rounding it up to one of those would waste memory.
std::size_t page_for(std::size_t bytes) {
  constexpr std::size_t kUsualPage = std::size_t{2} << 20U;
  constexpr std::size_t kLeastPages = 16;
  return bytes >= kLeastPages * huge_page_bytes() ? huge_page_bytes() : kUsualPage;
}

/// Divides the memory among the worker threads in whole pages. If two threads faulted on the same
/// huge page, the system would clear a page for each of them.
template <class Body>
void for_each_share(const char* label, std::byte* memory, std::size_t bytes, const Body& body) {
  const std::size_t page = page_for(bytes);
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(memory) % page;
  const std::size_t pages = (lead + bytes + page - 1) / page;
  const auto bound = [&](std::size_t number) {
    return std::clamp(number * page, lead, lead + bytes) - lead;
  };
  Parts(pages > 1 ? static_cast<Offset>(bytes) : 0)
      .split(label, pages, [&](std::size_t first, std::size_t last, int) {
        if (first < last) body(memory + bound(first), bound(last) - bound(first));
      });
}

/// Releases a large block's pages in parallel, which is faster than freeing them on one thread.
void return_pages(std::byte* memory, std::size_t bytes) noexcept {
  const std::size_t page = page_for(bytes);
  if (bytes < 32 * page) return;
  try {
    for_each_share("return_pages", memory, bytes / page * page,
                   [](std::byte* share, std::size_t size) { madvise(share, size, MADV_DONTNEED); });
  } catch (const std::exception&) {
    return;  // Freeing the block will release the pages anyway.
  }
}

}  // namespace

void map_pages(void* memory, std::size_t bytes) {
  const std::size_t page = page_for(bytes);
  if (bytes < 2 * page) return;
  void* first_whole = memory;
  std::size_t rest = bytes;
  std::align(page, page, first_whole, rest);
#ifdef MADV_HUGEPAGE
  madvise(first_whole, rest / page * page, MADV_HUGEPAGE);
#endif
  for_each_share("first_touch", static_cast<std::byte*>(memory), bytes,
                 [](std::byte* share, std::size_t size) {
                   volatile std::byte* const touched = share;
                   for (std::size_t at = 0; at < size; at += kPage) touched[at] = std::byte{};
                 });
}

void clear_spread(std::byte* memory, std::size_t bytes) {
  for_each_share("clear", memory, bytes,
                 [](std::byte* share, std::size_t size) { std::memset(share, 0, size); });
}

Block allocate(const std::string& label, std::size_t bytes) {
  const std::size_t page = page_for(bytes);
  // Sparse products read their dense operand at random, so huge pages save TLB misses even for a
  // block of half a huge page.
  const bool huge = bytes >= page / 2;
  const std::size_t alignment = huge ? page : kCacheLine;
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
  const Block block = allocate(label, bytes);
  // A thread counts as free to use the workers only once it has started Kokkos or run a parallel
  // loop. If it has done neither, it runs an empty loop here, so that map_pages() is parallel.
  if (!workers_are_free()) on_each_worker("first_touch", [](int /*worker*/) {});
  map_pages(block.get(), bytes);
  return {block.get(), [block, bytes](std::byte* memory) { return_pages(memory, bytes); }};
}

}  // namespace fastalign
