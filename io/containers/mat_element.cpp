#include "io/containers/mat_element.hpp"

#include "io/containers/mat_stream.hpp"
#include "io/containers/mat_types.hpp"
#include "support/text/input.hpp"

#include <algorithm>

namespace fastalign {

MatElement::MatElement(const std::string& path, std::streamoff start)
    : path_(path), file_(path, std::ios::binary) {
  std::uint16_t order = 0;
  file_.seekg(kMatHeaderBytes - 2);
  read(&order, sizeof order);
  swapped_ = order != ('M' << 8 | 'I');
  file_.seekg(start);
  Tag matrix = tag();
  end_ = start + 8 + matrix.bytes;
  stored_left_ = matrix.bytes;
  if (matrix.type == mat::kCompressed) {
    if (inflateInit(&stream_) != Z_OK) throw std::bad_alloc();
    compressed_ = true;
    matrix = tag();
  }
  if (matrix.type != mat::kMatrix) fail();
  size_ = matrix.bytes;
}

MatElement::Tag MatElement::tag() {
  const std::uint32_t first = word();
  // In the small-element form, up to four bytes of data are packed into the eight-byte tag.
  if (const std::uint32_t small = first >> 16U; small != 0) {
    if (small > 4) fail();
    return {first & 0xFFFFU, small, 4 - small};
  }
  const std::uint32_t bytes = word();
  return {first, bytes, (8 - bytes % 8) % 8};
}

std::string MatElement::part() {
  constexpr std::uint32_t kLongest = 4096;
  const Tag head = tag();
  if (head.bytes > kLongest) fail();
  std::string bytes(head.bytes + head.padding, '\0');
  read(bytes.data(), bytes.size());
  return bytes.substr(0, head.bytes);
}

void MatElement::read(void* data, size_t bytes) {
  if (compressed_) {
    if (inflate_some(data, bytes) != bytes) fail();
    return;
  }
  if (bytes > stored_left_) fail();
  stored_left_ -= bytes;
  if (file_.read(static_cast<char*>(data), static_cast<std::streamsize>(bytes)).fail()) fail();
}

void MatElement::reorder(void* data, size_t size, size_t count) const {
  auto* item = static_cast<char*>(data);
  for (size_t k = 0; swapped_ && k < count; ++k, item += size) std::reverse(item, item + size);
}

void MatElement::finish(size_t most) {
  std::array<char, 16384> rest{};
  for (size_t found = 0; compressed_ && !ended_;) {
    found += inflate_some(rest.data(), rest.size());
    if (found > most) fail();
  }
}

void MatElement::fail() const { fail_at(path_, 0, "the .mat file is damaged or cut short"); }

std::uint32_t MatElement::word() {
  std::uint32_t value = 0;
  read(&value, sizeof value);
  reorder(&value, sizeof value, 1);
  return value;
}

size_t MatElement::inflate_some(void* data, size_t bytes) {
  stream_.next_out = static_cast<Bytef*>(data);
  stream_.avail_out = static_cast<uInt>(bytes);
  while (stream_.avail_out > 0 && !ended_) {
    if (stream_.avail_in == 0) {
      const size_t wanted = std::min(input_.size(), stored_left_);
      stored_left_ -= wanted;
      file_.read(input_.data(), static_cast<std::streamsize>(wanted));
      stream_.next_in = reinterpret_cast<Bytef*>(input_.data());
      stream_.avail_in = static_cast<uInt>(file_.gcount());
    }
    const int status = inflate(&stream_, Z_NO_FLUSH);
    ended_ = status == Z_STREAM_END;
    if (status != Z_OK && !ended_) fail();
  }
  return bytes - stream_.avail_out;
}

}  // namespace fastalign
