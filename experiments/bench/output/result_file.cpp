#include "experiments/bench/output/result_file.hpp"

#include "experiments/bench/output/rows.hpp"
#include "support/errors.hpp"
#include "support/files/atomic_file.hpp"
#include "support/json_text.hpp"
#include "support/text/json_file.hpp"
#include "support/text/strings.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>

namespace fastalign::bench {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

/// Returns the difference in machine, build or set-up that makes two runs' timings incomparable, or
/// an empty string. The host name is ignored, since a requeued job lands on another node of the
/// same kind.
std::string difference(const json& earlier, const json& now) {
  const auto differing = [](const std::string& name, const json& there, const json& here) {
    return fmt::format("its {} is {}, but here it is {}", name, there.dump(), here.dump());
  };
  for (const std::string part : {"machine", "build"}) {
    for (const auto& [key, value] : now.at(part).items()) {
      // Memory sizes are not compared, since the share that the operating system reserves changes
      // from one boot to the next.
      const json there = earlier.at(part).value(key, json());
      if (ends_with(key, "memory_bytes") || there == value) continue;
      return fmt::format("it is from another {}: {}", part, differing(key, there, value));
    }
  }
  for (const std::string key : {"pinning", "shard", "graphs_digest"}) {
    const json there = earlier.value(key, json());
    const json here = now.value(key, json());
    if (there != here) return differing(key, there, here);
  }
  return {};
}

std::string why_not_resumable(const json& earlier, const json& context) {
  const json& schema = earlier.at("context").at("schema");
  if (schema != kResultSchema) {
    return fmt::format("its schema is {}, but this release writes {}", schema.dump(),
                       kResultSchema);
  }
  if (std::string reason = difference(earlier.at("context"), context); !reason.empty()) {
    return reason;
  }
  for (const json& calibration : earlier.at("context").at("calibration")) {
    if (!calibration.at("threads").is_number() || !calibration.at("bytes_per_second").is_number()) {
      return "its calibration is damaged";
    }
  }
  const json& cases = context.at("cases");
  for (const json& row : earlier.at("benchmarks")) {
    const std::string name = row.at("name");
    if (!is_measured(row)) continue;
    if (!(seconds_of(row) > 0)) return fmt::format("it has no time for {}", name);
    if (std::find(cases.begin(), cases.end(), row.at("name")) == cases.end()) {
      return fmt::format("it holds {}, which this command does not select", name);
    }
  }
  return {};
}

}  // namespace

ResultFile::ResultFile(std::string path) : path_(std::move(path)) {
  check_writable(path_);
  std::error_code absent;
  is_stream_ = is_standard_output(path_) || fs::is_other(path_, absent);
  // All paths to the same file share one lock.
  lock_path_ = file_behind(path_) + ".lock";
  if (!is_stream_) lock();
}

ResultFile::~ResultFile() {
  if (lock_ < 0) return;
  unlink(lock_path_.c_str());
  close(lock_);
}

// Locks a separate file, since each save replaces the result file. If the file system has no locks,
// the run goes on without one.
void ResultFile::lock() {
  constexpr mode_t kMode = 0666;
  for (;;) {
    lock_ = open(lock_path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, kMode);
    if (lock_ < 0) return;
    if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
      close(lock_);
      throw InputError(fmt::format("another run is writing {}", path_));
    }
    struct stat status {};
    if (fstat(lock_, &status) != 0 || status.st_nlink > 0) return;
    close(lock_);  // The previous holder deleted the lock file after we opened it, so try again.
  }
}

bool ResultFile::has_content() const {
  std::error_code absent;
  return !is_stream_ && fs::file_size(path_, absent) > 0 && !absent;
}

std::string ResultFile::back_up() const {
  if (!has_content()) return {};
  for (int number = 1;; ++number) {
    std::string name = fmt::format("{}.{}.bak", path_, number);
    if (fs::exists(fs::symlink_status(name))) continue;
    std::error_code error;
    if (fs::copy_file(path_, name, error)) return name;
    if (error != std::errc::file_exists) unlink(name.c_str());
    throw std::runtime_error(fmt::format("cannot keep {} as {}: {}", path_, name, error.message()));
  }
}

json ResultFile::read_to_resume(const json& context) const {
  if (is_stream_) throw InputError(fmt::format("cannot resume {}: it is not a file", path_));
  if (!has_content()) return nullptr;
  json earlier;
  std::string reason;
  try {
    earlier = read_document(path_);
    reason = why_not_resumable(earlier, context);
  } catch (const std::exception& error) {
    reason = fmt::format("it is not a result of fastalign bench ({})", plain_cause(error.what()));
  }
  if (!reason.empty()) throw InputError(fmt::format("cannot resume {}: {}", path_, reason));
  return earlier;
}

void ResultFile::save(const json& results) const { write_file(path_, json_text(results)); }

}  // namespace fastalign::bench
