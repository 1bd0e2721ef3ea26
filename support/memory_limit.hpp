#pragma once

#include <string>

namespace fastalign {

struct MemoryLimit {
  double bytes = 0;
  std::string source;  ///< what sets it, in words for a message
};

/// How much more this process may allocate: the least of what RAM, its cgroups and its rlimits
/// allow. `root` is where proc/ and sys/ are found.
MemoryLimit available_memory(const std::string& root = "/");

/// The same without the rlimits: what it has in common with the other processes of its job.
MemoryLimit shared_memory_available(const std::string& root = "/");

/// The whole CPUs that the cgroups let this process keep busy, or the largest int without a quota.
int cpu_quota(const std::string& root = "/");

/// Throws an InputError that gives both figures, unless `bytes` more are available.
void require_memory(double bytes, const std::string& purpose,
                    const MemoryLimit& limit = available_memory());

/// The most that this process has had resident.
double peak_rss_bytes();

/// The size of a transparent huge page, which is not 2 MB on every Arm.
std::size_t huge_page_bytes();

/// How much of this process's memory lies in transparent huge pages now.
double bytes_in_huge_pages();

/// Returns freed heap to the system, since it would otherwise count towards the peak.
void release_freed_memory();

/// Starts that afresh from what is in use now, where the system allows it.
void forget_peak_rss();

/// Such as "1.57 GB".
std::string format_bytes(double bytes);

}  // namespace fastalign
