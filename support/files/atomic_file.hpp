#pragma once

#include <string>
#include <string_view>

namespace fastalign {

/// An output that appears whole or not at all. Bytes go to a temporary file beside the target,
/// which commit() renames over it; an exception or a fatal signal before that removes it. An
/// existing file keeps its mode, and a symbolic link stays a link. What cannot be replaced is
/// written in place: `-` (standard output), /dev/stdout, devices and FIFOs.
class AtomicFile {
 public:
  /// Throws an InputError that names the path and the cause.
  explicit AtomicFile(std::string path);
  ~AtomicFile();
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  AtomicFile(AtomicFile&&) = delete;
  AtomicFile& operator=(AtomicFile&&) = delete;

  /// Writes through a buffer. write(), finish() and commit() throw std::runtime_error on failure,
  /// such as a full disk.
  void write(std::string_view bytes);

  /// Flushes the bytes to disk without replacing the target, so that several outputs can all be
  /// complete before any is replaced. Calling it before commit() is optional.
  void finish();

  void commit();

 private:
  void write_through(std::string_view bytes);
  void discard() noexcept;
  [[noreturn]] void fail() const;

  std::string path_;
  std::string target_;     ///< `path_` with links followed
  std::string temporary_;  ///< the temporary file's path; empty when writing in place
  std::string buffer_;
  int descriptor_ = -1;
  bool is_terminal_ = false;  ///< If true, control characters in the output are replaced.
};

/// Writes a whole file through an AtomicFile.
void write_file(const std::string& path, std::string_view content);

/// Throws an InputError if the path cannot be written, and creates no file. Call it before long
/// work, so that a bad output path is reported early.
void check_writable(const std::string& path);

/// Follows symbolic links, even to a file that does not exist yet.
std::string file_behind(const std::string& path);

/// True for `-` and /dev/stdout, and for any other name of the file that standard output goes to.
bool is_standard_output(const std::string& path);

/// True if writing to `output` would replace or mix with `other`, which need not exist yet.
bool overwrites(const std::string& output, const std::string& other);

}  // namespace fastalign
