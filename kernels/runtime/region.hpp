#pragma once

namespace fastalign {

/// Marks a profiling region for Kokkos Tools, for as long as it lives. Create it outside parallel
/// regions. The name must hold no white space.
class Region {
 public:
  /// Whether `likwid-perfctr -m` also counts hardware events in the region. Counted regions must
  /// not nest.
  enum class Counted { no, yes };

  Region(const char* name, Counted counted);
  ~Region();
  Region(const Region&) = delete;
  Region& operator=(const Region&) = delete;

 private:
  const char* name_;
  Counted counted_;
};

}  // namespace fastalign
