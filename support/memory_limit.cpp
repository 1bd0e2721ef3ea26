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

namespace fastalign {
namespace {

namespace fs = std::filesystem;

constexpr double kKibibyte = 1024;

/// The number after `key` at the start of a line, or the file's first for an empty key.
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

struct CgroupFiles {
  const char* mount;
  const char* limit;
  const char* usage;
  const char* stat_prefix;
};

constexpr CgroupFiles kCgroupV2{"sys/fs/cgroup", "memory.max", "memory.current", ""};
constexpr CgroupFiles kCgroupV1{"sys/fs/cgroup/memory", "memory.limit_in_bytes",
                                "memory.usage_in_bytes", "total_"};

/// A limit on any ancestor binds too. The page cache counts as used, but gives way.
void lower_to_cgroup(MemoryLimit& limit, const fs::path& root, const CgroupFiles& files,
                     fs::path group) {
  for (;; group = group.parent_path()) {
    const fs::path folder = root / files.mount / group.relative_path();
    if (const auto most = read_number(folder / files.limit)) {
      double used = read_number(folder / files.usage).value_or(0);
      for (const char* cache : {"active_file ", "inactive_file "}) {
        used -=
            read_number(folder / "memory.stat", files.stat_prefix + std::string(cache)).value_or(0);
      }
      lower(limit, *most - std::max(used, 0.0), "the cgroup's memory limit");
    }
    if (!group.has_relative_path()) return;
  }
}

void lower_to_cgroups(MemoryLimit& limit, const fs::path& root) {
  std::ifstream file(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(file, id, ':') &&
                                           std::getline(file, controllers, ':') &&
                                           std::getline(file, group);) {
    if (controllers.empty()) lower_to_cgroup(limit, root, kCgroupV2, group);
    if (controllers.find("memory") != std::string::npos) {
      lower_to_cgroup(limit, root, kCgroupV1, group);
    }
  }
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
  return limit;
}

MemoryLimit available_memory(const std::string& root) {
  MemoryLimit limit = shared_memory_available(root);
  lower_to_rlimit(limit, RLIMIT_AS, "VmSize:", "the address-space limit, ulimit -v");
  lower_to_rlimit(limit, RLIMIT_DATA, "VmData:", "the data limit, ulimit -d");
  return limit;
}

void require_memory(double bytes, const std::string& purpose, const MemoryLimit& limit) {
  if (bytes <= limit.bytes) return;
  throw InputError(fmt::format("{} needs {} of memory, but only {} is available ({})", purpose,
                               format_bytes(bytes), format_bytes(limit.bytes), limit.source));
}

double peak_rss_bytes() {
  // Unlike getrusage(), this starts afresh at exec, so a parent's peak is not counted.
  if (const auto peak = read_number("/proc/self/status", "VmHWM:")) return kKibibyte * *peak;
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return kKibibyte * static_cast<double>(usage.ru_maxrss);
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
