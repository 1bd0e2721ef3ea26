#pragma once

// Kokkos does not see the copies and waits that a back end makes itself. An object of these classes
// reports one such event to Kokkos Tools, lasting as long as the object lives.

#include <cstddef>
#include <cstdint>

namespace fastalign {

class ReportedWait {
 public:
  ReportedWait();
  ReportedWait(const ReportedWait&) = delete;
  ReportedWait& operator=(const ReportedWait&) = delete;
  ~ReportedWait();

 private:
  std::uint64_t handle_ = 0;
};

class ReportedCopy {
 public:
  enum class To { device, host };

  ReportedCopy(To direction, const void* to, const void* from, std::size_t bytes);
  ReportedCopy(const ReportedCopy&) = delete;
  ReportedCopy& operator=(const ReportedCopy&) = delete;
  ~ReportedCopy();
};

}  // namespace fastalign
