#pragma once

#include <chrono>
#include <filesystem>
#include <string>

namespace fastalign {

/// Keeps other threads, processes and, over NFS, machines from updating a file until it is
/// destroyed. The lock is on FILE.lock, so that the file itself can be replaced by a rename, and
/// the system releases it if its holder dies.
class FileLock {
 public:
  /// Creates missing folders. Throws std::runtime_error if the lock cannot be made, or is still
  /// held by another after `patience`.
  explicit FileLock(const std::filesystem::path& file,
                    std::chrono::milliseconds patience = std::chrono::minutes(2));
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  int descriptor_ = -1;
  std::string marker_;  ///< the file whose existence is the lock, if flock is unsupported
};

}  // namespace fastalign
