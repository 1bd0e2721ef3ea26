#include "support/files/file_lock.hpp"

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
  // Resolved, so that every name of the file has the same lock.
  std::filesystem::path path = std::filesystem::weakly_canonical(std::filesystem::absolute(file));
  path += ".lock";
  const auto failure = [&](const std::string& reason) {
    return std::runtime_error(fmt::format("cannot lock {}: {}", path.string(), reason));
  };

  std::error_code error;
  std::filesystem::create_directories(path.parent_path(), error);
  if (error) throw failure(error.message());
  // The lock file is never removed: a waiter would then lock a file that nobody else can open.
  descriptor_ = open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (descriptor_ < 0) throw failure(std::generic_category().message(errno));

  const auto deadline = std::chrono::steady_clock::now() + patience;
  while (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
    const int cause = errno;
    const bool held = cause == EWOULDBLOCK || cause == EINTR;
    if (!held || std::chrono::steady_clock::now() >= deadline) {
      close(descriptor_);
      throw failure(held ? "another process holds it" : std::generic_category().message(cause));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
}

FileLock::~FileLock() { close(descriptor_); }

}  // namespace fastalign
