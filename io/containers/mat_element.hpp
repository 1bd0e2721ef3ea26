#pragma once

#include <zlib.h>

#include <array>
#include <cstdint>
#include <fstream>
#include <string>

namespace fastalign {

/// One top-level element of a version 5 .mat file, inflated if need be.
class MatElement {
 public:
  struct Tag {
    std::uint32_t type = 0;
    std::uint32_t bytes = 0;
    std::uint32_t padding = 0;
  };

  /// Reads up to the content of its matrix.
  MatElement(const std::string& path, std::streamoff start);
  ~MatElement() = default;
  // zlib's state points back to the stream.
  MatElement(const MatElement&) = delete;
  MatElement& operator=(const MatElement&) = delete;
  MatElement(MatElement&&) = delete;
  MatElement& operator=(MatElement&&) = delete;

  /// In the file.
  std::streamoff end() const { return end_; }
  /// Of the content, unpacked, as declared.
  size_t size() const { return size_; }

  Tag tag();
  /// A short array with its tag.
  std::string part();
  void read(void* data, size_t bytes);
  /// Puts items of `size` bytes in this machine's order.
  void reorder(void* data, size_t size, size_t count) const;
  /// Reads on to the checksum. Throws an InputError if more than `most` bytes come first.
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
  size_t stored_left_ = SIZE_MAX;  ///< of its bytes in the file
  bool swapped_ = false;
  bool compressed_ = false;
  bool ended_ = false;
  Inflater stream_{};
  std::array<char, 16384> input_{};
};

}  // namespace fastalign
