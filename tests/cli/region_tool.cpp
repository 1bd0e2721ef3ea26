// This Kokkos Tools library prints each region, launch, wait, copy and allocation, with the
// profiling regions that are open.

#include <cstdint>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace {

std::vector<std::string> open_regions;

struct SpaceHandle {
  char name[64];
};

void print(const char* event, std::uint64_t bytes = 0) {
  std::fprintf(stderr, "event %s %s %s\n", event,
               open_regions.empty() ? "-" : open_regions.back().c_str(),
               std::to_string(bytes).c_str());
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" void kokkosp_push_profile_region(const char* name) {
  open_regions.push_back((open_regions.empty() ? "" : open_regions.back() + '/') + name);
  print("region");
}

extern "C" void kokkosp_pop_profile_region() { open_regions.pop_back(); }

extern "C" void kokkosp_begin_parallel_for(const char* label, std::uint32_t /*device*/,
                                           std::uint64_t* /*handle*/) {
  if (std::string_view(label).rfind("portable_", 0) == 0) print("launch");
}

/// Prints only FastAlign's own fences. Kokkos also reports fences of the host's threads, and those
/// that it adds for a tool.
extern "C" void kokkosp_begin_fence(const char* label, std::uint32_t /*device*/,
                                    std::uint64_t* /*handle*/) {
  if (std::string_view(label).rfind("fastalign", 0) == 0) print("wait");
}

extern "C" void kokkosp_begin_deep_copy(SpaceHandle to, const char* /*label*/,
                                        const void* /*address*/, SpaceHandle /*from*/,
                                        const char* /*label*/, const void* /*address*/,
                                        std::uint64_t bytes) {
  print(std::string_view(to.name) == "Host" ? "download" : "upload", bytes);
}

extern "C" void kokkosp_allocate_data(SpaceHandle /*space*/, const char* /*label*/,
                                      const void* /*address*/, std::uint64_t bytes) {
  print("allocation", bytes);
}
#pragma GCC visibility pop
