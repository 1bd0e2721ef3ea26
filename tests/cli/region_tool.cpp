// A Kokkos tool that prints the path of each region as it opens.

#include <cstdio>
#include <string>
#include <vector>

namespace {

std::vector<std::string> open_regions;

}  // namespace

#pragma GCC visibility push(default)
extern "C" void kokkosp_push_profile_region(const char* name) {
  open_regions.push_back((open_regions.empty() ? "" : open_regions.back() + '/') + name);
  std::fprintf(stderr, "region %s\n", open_regions.back().c_str());
}

extern "C" void kokkosp_pop_profile_region() { open_regions.pop_back(); }
#pragma GCC visibility pop
