#pragma once

#include <cstddef>
#include <string>

namespace fastalign::bench {

/// This file lives only in memory, so nothing is left of it however this process ends.
class MemoryFile {
 public:
  MemoryFile();
  ~MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  int descriptor() const { return descriptor_; }

  /// Returns the path by which another process can open the file.
  std::string path() const;

  std::size_t size() const;

  /// Writes at the start of the file, and leaves the descriptor's file offset unchanged.
  void write(const void* data, std::size_t bytes) const;
  /// Reads at `offset`, and leaves the descriptor's file offset unchanged.
  void read(void* data, std::size_t bytes, std::size_t offset) const;

  /// Returns up to `most` bytes from the end of the file.
  std::string tail(std::size_t most) const;

 private:
  int descriptor_;
};

}  // namespace fastalign::bench
