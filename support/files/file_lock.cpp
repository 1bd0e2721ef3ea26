#include "support/files/file_lock.hpp"

#include "support/files/atomic_file.hpp"
#include "support/files/signal_cleanup.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <stdexcept>
#include <system_error>
#include <thread>

namespace fastalign {

FileLock::FileLock(const std::filesystem::path& file, std::chrono::milliseconds patience) {
  // Links are resolved, so that every name of the file has the same lock.
  std::filesystem::path path = std::filesystem::absolute(file_behind(file));
  path += ".lock";
  const auto failure = [&](const std::string& reason) {
    return std::runtime_error(fmt::format("cannot lock {}: {}", path.string(), reason));
  };

  std::error_code error;
  std::filesystem::create_directories(path.parent_path(), error);
  if (error) throw failure(error.message());
  // The lock file is never removed. Otherwise a waiting process could lock the removed file while
  // another creates and locks a new one.
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw failure(std::generic_category().message(errno));

  const auto deadline = std::chrono::steady_clock::now() + patience;
  const std::string marker = path.string() + ".held";
  while (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
    std::string reason = "another process holds it";
    if (errno != EWOULDBLOCK && errno != EINTR) {
      // This file system has no flock, so the lock is a file that only one process can create.
      if (const int created = open(marker.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
          created >= 0) {
        close(created);
        marker_ = marker;
        remove_on_signal(marker_);
        return;
      }
      reason = errno == EEXIST ? fmt::format("{}, or was killed and left {}", reason, marker)
                               : std::generic_category().message(errno);
    }
    if (std::chrono::steady_clock::now() >= deadline) {
      close(descriptor_);
      throw failure(reason);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

FileLock::~FileLock() {
  if (!marker_.empty()) {
    keep_on_signal(marker_);
    unlink(marker_.c_str());
  }
  close(descriptor_);
}

}  // namespace fastalign
