#include "support/other_load.hpp"

#include "support/system.hpp"

#include <sys/times.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>

namespace fastalign {
namespace {

std::optional<double> cpu_seconds_of_others() {
  std::ifstream file("/proc/stat");
  std::string label;
  std::array<double, 8> ticks{};
  file >> label;
  for (double& count : ticks) file >> count;
  tms own{};
  if (!file || times(&own) == -1) return std::nullopt;
  const auto [user, nice, system, idle, waiting, interrupts, soft_interrupts, stolen] = ticks;
  const auto ours =
      static_cast<double>(own.tms_utime + own.tms_stime + own.tms_cutime + own.tms_cstime);
  return (user + nice + system + stolen - ours) / static_cast<double>(sysconf(_SC_CLK_TCK));
}

}  // namespace

OtherLoad::OtherLoad() : start_(steady_seconds()), used_at_start_(cpu_seconds_of_others()) {}

std::optional<double> OtherLoad::so_far() const {
  constexpr double kLeastSeconds = 0.5;
  const double seconds = steady_seconds() - start_;
  const std::optional<double> used = cpu_seconds_of_others();
  if (!used || !used_at_start_ || seconds < kLeastSeconds) return std::nullopt;
  return std::max((*used - *used_at_start_) / seconds, 0.0);
}

}  // namespace fastalign
