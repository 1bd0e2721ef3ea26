#include "support/files/atomic_file.hpp"

#include "support/errors.hpp"
#include "support/files/signal_cleanup.hpp"
#include "support/text/strings.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <optional>
#include <system_error>
#include <utility>

namespace fastalign {
namespace {

namespace fs = std::filesystem;
using Status = struct stat;

constexpr size_t kBufferBytes = size_t{1} << 16U;
constexpr int kMostLinks = 40;
// A temporary file's name takes at most this many bytes of the target's name, which leaves room for
// a suffix within NAME_MAX.
constexpr size_t kLongestStem = 200;

/// What an output path refers to once links are followed: a file, a device or an open descriptor.
struct Destination {
  fs::path file;
  int descriptor = -1;  ///< the open descriptor that the path names, or -1
  std::optional<Status> status;

  bool replaceable() const { return descriptor < 0 && (!status || S_ISREG(status->st_mode)); }
};

std::string cannot_write(const std::string& path, int error) {
  return fmt::format("cannot write {}: {}", path == "-" ? "to standard output" : path,
                     std::generic_category().message(error));
}

/// Returns N for /dev/fd/N, and otherwise -1. Reopening such a path would truncate a file that the
/// shell opened with >>.
int descriptor_named_by(const fs::path& path) {
  std::error_code error;
  if (!fs::equivalent(path.parent_path(), "/dev/fd", error)) return -1;
  const std::string name = path.filename();
  int descriptor = -1;
  std::from_chars(name.data(), name.data() + name.size(), descriptor);
  return descriptor;
}

Destination locate(const std::string& path) {
  Destination place{path, path == "-" ? STDOUT_FILENO : descriptor_named_by(path), {}};
  std::error_code error;
  for (int links = 0;
       place.descriptor < 0 && links < kMostLinks && fs::is_symlink(place.file, error); ++links) {
    place.file = place.file.parent_path() / fs::read_symlink(place.file, error);
    place.descriptor = descriptor_named_by(place.file);
  }
  Status status{};
  if ((place.descriptor >= 0 ? fstat(place.descriptor, &status) : stat(path.c_str(), &status)) ==
      0) {
    place.status = status;
  }
  return place;
}

Destination locate_writable(const std::string& path) {
  if (path.empty()) throw InputError("the name of an output file is empty");
  Destination place = locate(path);
  int error = 0;
  if (place.descriptor >= 0) {
    const int flags = fcntl(place.descriptor, F_GETFL);
    if (flags < 0 || (flags & O_ACCMODE) == O_RDONLY) error = EBADF;
  } else if (place.status ? S_ISDIR(place.status->st_mode) : !place.file.has_filename()) {
    error = EISDIR;
  } else if (access(path.c_str(), W_OK) != 0 && errno != ENOENT) {
    error = errno;
  }
  if (error != 0) throw InputError(cannot_write(path, error));
  return place;
}

bool same_inode(const Destination& a, const Destination& b) {
  return a.status && b.status && a.status->st_dev == b.status->st_dev &&
         a.status->st_ino == b.status->st_ino;
}

std::string temporary_beside(const fs::path& file) {
  static std::atomic<unsigned> count{0};
  const std::string stem = file.filename().string().substr(0, kLongestStem);
  return file.parent_path() / fmt::format(".{}.{}-{}.tmp", stem, getpid(), count++);
}

}  // namespace

AtomicFile::AtomicFile(std::string path) : path_(std::move(path)) {
  const Destination place = locate_writable(path_);
  target_ = place.file;
  if (place.descriptor >= 0) {
    // Flush stdout, so that what the program has already printed comes before this output.
    static_cast<void>(std::fflush(stdout));
    descriptor_ = fcntl(place.descriptor, F_DUPFD_CLOEXEC, 0);
  } else if (!place.replaceable()) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    const mode_t mode = place.status ? place.status->st_mode & ACCESSPERMS : DEFFILEMODE;
    do {
      temporary_ = temporary_beside(place.file);
      descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    } while (descriptor_ < 0 && errno == EEXIST);
    if (descriptor_ >= 0) remove_on_signal(temporary_);
    if (descriptor_ >= 0 && place.status) {
      // Failures are ignored, since not every user or file system can set the owner and mode.
      [[maybe_unused]] const int owned =
          fchown(descriptor_, place.status->st_uid, place.status->st_gid);
      fchmod(descriptor_, mode);
    }
  }
  if (descriptor_ < 0) throw InputError(cannot_write(path_, errno));
  is_terminal_ = isatty(descriptor_) != 0;
}

AtomicFile::~AtomicFile() { discard(); }

void AtomicFile::write(std::string_view bytes) {
  const std::string safe = is_terminal_ ? printable(bytes) : "";
  if (is_terminal_) bytes = safe;
  if (buffer_.size() + bytes.size() < kBufferBytes) {
    buffer_ += bytes;
    return;
  }
  write_through(buffer_);
  buffer_.clear();
  write_through(bytes);
}

void AtomicFile::finish() {
  write_through(buffer_);
  buffer_.clear();
  if (descriptor_ < 0) return;
  // EINVAL means that the file system has no fsync.
  if (!temporary_.empty() && fsync(descriptor_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(descriptor_, -1)) != 0) fail();
}

void AtomicFile::commit() {
  finish();
  if (temporary_.empty()) return;
  if (std::rename(temporary_.c_str(), target_.c_str()) != 0) fail();
  keep_on_signal(temporary_);
  temporary_.clear();
}

void AtomicFile::write_through(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void AtomicFile::discard() noexcept {
  if (descriptor_ >= 0) close(descriptor_);
  if (temporary_.empty()) return;
  unlink(temporary_.c_str());
  keep_on_signal(temporary_);
}

void AtomicFile::fail() const { throw std::runtime_error(cannot_write(path_, errno)); }

void write_file(const std::string& path, std::string_view content) {
  AtomicFile file(path);
  file.write(content);
  file.commit();
}

void check_writable(const std::string& path) {
  // Only a regular or new file is opened as a test. Opening a FIFO would wait for its reader, and
  // closing it would end that reader's input.
  if (locate_writable(path).replaceable()) {
    const AtomicFile trial(path);
  }
}

std::string file_behind(const std::string& path) { return locate(path).file; }

bool is_standard_output(const std::string& path) {
  const Destination place = locate(path);
  if (place.descriptor == STDOUT_FILENO) return true;
  return same_inode(place, locate("-")) && !S_ISCHR(place.status->st_mode);
}

bool overwrites(const std::string& output, const std::string& other) {
  const Destination a = locate(output);
  const Destination b = locate(other);
  if (a.descriptor >= 0 && a.descriptor == b.descriptor) return true;
  // Two outputs may share a character device, such as a terminal or /dev/null, without conflict.
  if (a.status || b.status) return same_inode(a, b) && !S_ISCHR(a.status->st_mode);
  std::error_code error;
  const auto resolved = [&](const fs::path& file) {
    return fs::weakly_canonical(fs::absolute(file, error), error);
  };
  return resolved(a.file) == resolved(b.file) && !error;
}

}  // namespace fastalign
