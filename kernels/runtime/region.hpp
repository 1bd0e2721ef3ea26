#pragma once

namespace fastalign {

/// Marks a part of the work, for as long as it lives, for Kokkos Tools. Made outside parallel
/// regions. The name holds no white space.
class Region {
 public:
  /// Whether it is also a marker region under `likwid-perfctr -m`. Those do not nest.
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
