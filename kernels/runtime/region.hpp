#pragma once

namespace fastalign {

/// Marks a kernel, for as long as it lives, for Kokkos Tools and, under `likwid-perfctr -m`, for
/// likwid. Made outside parallel regions. The name holds no white space.
class Region {
 public:
  explicit Region(const char* name);
  ~Region();
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

 private:
  const char* name_;
};

}  // namespace fastalign
