#include "support/memory_limit.hpp"

#include "support/errors.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <optional>
#include <sstream>
#include <vector>

namespace fastalign {
namespace {

namespace fs = std::filesystem;

constexpr double kKibibyte = 1024;

/// Returns the number after `key` at the start of a line, or the first number if `key` is empty.
std::optional<double> read_number(const fs::path& path, const std::string& key = {}) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.compare(0, key.size(), key) != 0) continue;
    double value = 0;
    if (std::istringstream(line.substr(key.size())) >> value) return value;
  }
  return std::nullopt;
}

void lower(MemoryLimit& limit, double bytes, const char* source) {
  if (bytes < limit.bytes) limit = {std::max(bytes, 0.0), source};
}

/// Calls visit(folder, is_version_2) for this process's cgroups that have the controller, and for
/// their ancestors, whose limits bind too.
template <class Visit>
void for_each_cgroup(const fs::path& root, const std::string& controller, const Visit& visit) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string id, controllers, name; std::getline(file, id, ':') &&
                                          std::getline(file, controllers, ':') &&
                                          std::getline(file, name);) {
    const bool is_version_2 = controllers.empty();
    if (!is_version_2 &&
        (',' + controllers + ',').find(',' + controller + ',') == std::string::npos)
      continue;
    for (fs::path group = name;; group = group.parent_path()) {
      visit(root / "sys/fs/cgroup" / (is_version_2 ? "" : controller) / group.relative_path(),
            is_version_2);
      if (!group.has_relative_path()) break;
    }
  }
}

/// Applies the cgroups' memory limits. The page cache counts as free, since it can be reclaimed.
/// Slurm puts a job's allocation in memory.high, above which the job is throttled.
void lower_to_cgroups(MemoryLimit& limit, const fs::path& root) {
  for_each_cgroup(root, "memory", [&](const fs::path& folder, bool is_version_2) {
    for (const char* name : {"memory.max", "memory.high", "memory.limit_in_bytes"}) {
      const std::optional<double> most = read_number(folder / name);
      if (!most) continue;
      double used =
          read_number(folder / (is_version_2 ? "memory.current" : "memory.usage_in_bytes"))
              .value_or(0);
      for (const std::string cache : {"active_file ", "inactive_file "})
        used -= read_number(folder / "memory.stat", is_version_2 ? cache : "total_" + cache)
                    .value_or(0);
      lower(limit, *most - std::max(used, 0.0), "the cgroup's memory limit");
    }
  });
}

/// Returns the numbers of a list such as 0-1,4 that follows `key` at the start of a line.
std::vector<int> read_number_list(const fs::path& path, const std::string& key = {}) {
  std::vector<int> numbers;
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (line.compare(0, key.size(), key) != 0) continue;
    std::istringstream list(line.substr(key.size()));
    for (int first = 0; list >> first; list.ignore()) {
      int last = first;
      if (list.peek() == '-') list.ignore() >> last;
      while (first <= last) numbers.push_back(first++);
    }
  }
  return numbers;
}

/// Lowers the limit to the free memory of the NUMA nodes that cpuset.mems lets this process use.
void lower_to_allowed_nodes(MemoryLimit& limit, const fs::path& root) {
  const fs::path nodes = root / "sys/devices/system/node";
  const std::vector<int> allowed =
      read_number_list(root / "proc/self/status", "Mems_allowed_list:");
  if (allowed.empty() || allowed.size() >= read_number_list(nodes / "has_memory").size()) return;
  double bytes = 0;
  for (const int node : allowed) {
    for (const char* key : {"MemFree:", "Active(file):", "Inactive(file):", "SReclaimable:"}) {
      bytes += kKibibyte * read_number(nodes / fmt::format("node{}/meminfo", node),
                                       fmt::format("Node {} {}", node, key))
                               .value_or(0);
    }
  }
  lower(limit, bytes, "free RAM on the NUMA nodes of cpuset.mems");
}

void lower_to_rlimit(MemoryLimit& limit, int resource, const char* usage_key, const char* source) {
  rlimit bounds{};
  if (getrlimit(resource, &bounds) != 0 || bounds.rlim_cur == RLIM_INFINITY) return;
  const double used = kKibibyte * read_number("/proc/self/status", usage_key).value_or(0);
  lower(limit, static_cast<double>(bounds.rlim_cur) - used, source);
}

}  // namespace

MemoryLimit shared_memory_available(const std::string& root) {
  MemoryLimit limit{std::numeric_limits<double>::infinity(), "no known limit"};
  if (const auto free = read_number(fs::path(root) / "proc/meminfo", "MemAvailable:")) {
    lower(limit, kKibibyte * *free, "free RAM");
  }
  lower_to_cgroups(limit, root);
  lower_to_allowed_nodes(limit, root);
  return limit;
}

MemoryLimit available_memory(const std::string& root) {
  MemoryLimit limit = shared_memory_available(root);
  lower_to_rlimit(limit, RLIMIT_AS, "VmSize:", "the address-space limit, ulimit -v");
  lower_to_rlimit(limit, RLIMIT_DATA, "VmData:", "the data limit, ulimit -d");
  return limit;
}

int cpu_quota(const std::string& root) {
  double cpus = std::numeric_limits<int>::max();
  for_each_cgroup(root, "cpu", [&](const fs::path& folder, bool is_version_2) {
    double quota = 0;
    double period = 0;
    if (is_version_2) {
      std::ifstream(folder / "cpu.max") >> quota >> period;
    } else {
      quota = read_number(folder / "cpu.cfs_quota_us").value_or(0);
      period = read_number(folder / "cpu.cfs_period_us").value_or(0);
    }
    // The quota is rounded down to whole CPUs, since one throttled thread would hold up all the
    // others at a barrier.
    if (quota > 0 && period > 0) cpus = std::min(cpus, std::max(1.0, quota / period));
  });
  return static_cast<int>(cpus);
}

void require_memory(double bytes, const std::string& purpose, const MemoryLimit& limit) {
  if (bytes <= limit.bytes) return;
  throw InputError(fmt::format("{} needs {} of memory, but only {} is available ({})", purpose,
                               format_bytes(bytes), format_bytes(limit.bytes), limit.source));
}

double peak_rss_bytes() {
  // VmHWM is preferred to getrusage() because it restarts at exec, and so excludes a parent's peak.
  if (const auto peak = read_number("/proc/self/status", "VmHWM:")) return kKibibyte * *peak;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return kKibibyte * static_cast<double>(usage.ru_maxrss);
}

std::size_t huge_page_bytes() {
  constexpr double kUsualBytes = 2 << 20;
  static const double bytes =
      read_number("/sys/kernel/mm/transparent_hugepage/hpage_pmd_size").value_or(kUsualBytes);
  return static_cast<std::size_t>(bytes);
}

double bytes_in_huge_pages() {
  return kKibibyte * read_number("/proc/self/smaps_rollup", "AnonHugePages:").value_or(0);
}

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void forget_peak_rss() {
  release_freed_memory();
  std::ofstream("/proc/self/clear_refs") << "5";
}

std::string format_bytes(double bytes) {
  for (const char* unit : {"B", "kB", "MB", "GB", "TB", "PB"}) {
    if (bytes < 999.5) return fmt::format("{:.3g} {}", bytes, unit);
    bytes /= 1000;
  }
  return fmt::format("{:.3g} EB", bytes);
}

}  // namespace fastalign
