#pragma once

#include <string>

namespace fastalign {

struct MemoryLimit {
  double bytes = 0;
  std::string source;  ///< what imposes the limit, in words for a message
};

/// Returns how much more this process may allocate, which is the least that RAM, its cgroups and
/// its rlimits allow. `root` is the folder that holds proc/ and sys/.
MemoryLimit available_memory(const std::string& root = "/");

/// Returns the available memory that this process shares with the others of its job. Unlike
/// available_memory(), it ignores the rlimits.
MemoryLimit shared_memory_available(const std::string& root = "/");

/// Returns how many whole CPUs the cgroups let this process use, or INT_MAX if there is no quota.
int cpu_quota(const std::string& root = "/");

/// Throws an InputError that gives the needed and available sizes, unless `bytes` more are
/// available.
void require_memory(double bytes, const std::string& purpose,
                    const MemoryLimit& limit = available_memory());

/// Returns the peak resident set size of this process.
double peak_rss_bytes();

/// Returns the size of a transparent huge page, which is not 2 MB on every Arm system.
std::size_t huge_page_bytes();

/// Returns how much of this process's memory is currently in transparent huge pages.
double bytes_in_huge_pages();

/// Returns freed heap memory to the system, since it would otherwise count towards the peak RSS.
void release_freed_memory();

/// Resets the peak resident set size to the current one, where the system allows it.
void forget_peak_rss();

/// Formats a size in decimal units, as in "1.57 GB".
std::string format_bytes(double bytes);

}  // namespace fastalign
