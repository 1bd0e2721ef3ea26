#pragma once

#include <zlib.h>

#include <array>
#include <cstdint>
#include <fstream>
#include <string>

namespace fastalign {

/// Reads one top-level element of a version 5 .mat file, and decompresses it if necessary.
class MatElement {
 public:
  struct Tag {
    std::uint32_t type = 0;
    std::uint32_t bytes = 0;
    std::uint32_t padding = 0;
  };

  /// Opens the element at byte `start`, and reads up to the content of its matrix.
  MatElement(const std::string& path, std::streamoff start);
  ~MatElement() = default;
  // An element cannot be copied or moved, because zlib's state points back to the stream.
  MatElement(const MatElement&) = delete;
  MatElement& operator=(const MatElement&) = delete;
  MatElement(MatElement&&) = delete;
  MatElement& operator=(MatElement&&) = delete;

  /// Returns the file offset just past this element.
  std::streamoff end() const { return end_; }
  /// Returns the size in bytes that the file declares for the uncompressed content.
  size_t size() const { return size_; }

  Tag tag();
  /// Reads the next tag (a type and a length) and the short array that follows it, and returns the
  /// array's bytes.
  std::string part();
  void read(void* data, size_t bytes);
  /// Converts `count` items of `size` bytes each to this machine's byte order.
  void reorder(void* data, size_t size, size_t count) const;
  /// Reads a compressed element to its end, so that zlib verifies the checksum. Throws an
  /// InputError if more than `most` bytes remain.
  void finish(size_t most);

  [[noreturn]] void fail() const;

 private:
  struct Inflater : z_stream {
    ~Inflater() { inflateEnd(this); }
  };

  std::uint32_t word();
  size_t inflate_some(void* data, size_t bytes);

  std::string path_;
  std::ifstream file_;
  std::streamoff end_ = 0;
  size_t size_ = 0;
  size_t stored_left_ = SIZE_MAX;  ///< the element's bytes in the file that are still unread
  bool swapped_ = false;
  bool compressed_ = false;
  bool ended_ = false;
  Inflater stream_{};
  std::array<char, 16384> input_{};
};

}  // namespace fastalign
