#include "io/containers/mat_stream.hpp"

#include "io/containers/mat_element.hpp"
#include "io/containers/mat_types.hpp"
#include "support/text/input.hpp"

#include <algorithm>
#include <cstring>
#include <filesystem>

namespace fastalign {
namespace {

constexpr size_t kSlabBytes = size_t{1} << 18U;
/// An element of a .mat file may exceed its declared size by this much, since writers differ on
/// whether padding counts.
constexpr size_t kSlackBytes = 64;

std::vector<std::uint32_t> read_words(MatElement& element) {
  std::string bytes = element.part();
  std::vector<std::uint32_t> words(bytes.size() / 4);
  if (words.size() < 2) element.fail();
  element.reorder(bytes.data(), 4, words.size());
  std::memcpy(words.data(), bytes.data(), 4 * words.size());
  return words;
}

struct Preamble {
  MatVariable variable;
  bool logical = false;
};

/// Reads a variable's flags, shape and name, and stops where its data begins.
Preamble read_preamble(MatElement& element) {
  if (element.size() == 0) return {};
  const std::uint32_t flags = read_words(element)[0];
  const std::uint32_t kind = flags & 0xFFU;
  // An object of MATLAB's own, such as a table or a string, declares no shape.
  const auto shape =
      kind == mat::kOpaqueClass ? std::vector<std::uint32_t>{1, 1} : read_words(element);
  const bool numeric = kind >= mat::kSparseClass && kind <= mat::kUint64Class;
  const std::string name = element.part();
  return {{name.substr(0, name.find('\0')), shape[0], shape[1],
           numeric && shape.size() == 2 && (flags & mat::kComplex) == 0, kind == mat::kSparseClass},
          (flags & mat::kLogical) != 0};
}

size_t item_size(const MatElement& element, std::uint32_t type) {
  size_t size = 0;
  if (!mat::with_number(static_cast<int>(type), [&](auto zero) { size = sizeof zero; }))
    element.fail();
  return size;
}

}  // namespace

MatVersion mat_version(std::string_view bytes) {
  using namespace std::string_view_literals;
  const std::string_view mark =
      bytes.substr(std::min<size_t>(bytes.size(), kMatHeaderBytes - 4), 4);
  if (mark == "\0\1IM"sv || mark == "\1\0MI"sv) return MatVersion::v5;
  return mark == "\0\2IM"sv || mark == "\2\0MI"sv ? MatVersion::v7_3 : MatVersion::other;
}

std::map<std::string, std::streamoff> index_mat5(const std::string& path) {
  const auto size = static_cast<std::streamoff>(std::filesystem::file_size(path));
  std::map<std::string, std::streamoff> starts;
  for (std::streamoff start = kMatHeaderBytes; start < size;) {
    MatElement element(path, start);
    if (element.end() > size) element.fail();
    // As in MATLAB, an appended variable replaces an earlier one of the same name.
    starts[read_preamble(element).variable.name] = start;
    start = element.end();
  }
  starts.erase("");
  return starts;
}

MatVariable describe_mat5(const std::string& path, std::streamoff start) {
  MatElement element(path, start);
  return read_preamble(element).variable;
}

void stream_mat5(const std::string& path, std::streamoff start, size_t entries,
                 const SlabVisitor& visit) {
  MatElement element(path, start);
  read_preamble(element);
  // MATLAB may store a matrix of doubles in a narrower type, such as uint8, if the values fit. The
  // item size therefore comes from the type in the data's tag.
  const MatElement::Tag data = element.tag();
  const size_t size = item_size(element, data.type);
  if (data.bytes != entries * size) element.fail();
  std::vector<char> slab(std::min<size_t>(kSlabBytes, data.bytes));
  for (size_t left = entries; left > 0;) {
    const size_t count = std::min(left, kSlabBytes / size);
    element.read(slab.data(), count * size);
    element.reorder(slab.data(), size, count);
    visit(static_cast<int>(data.type), slab.data(), count);
    left -= count;
  }
  element.finish(kSlackBytes);
}

std::array<MatNumbers, 3> read_sparse_mat5(const std::string& path, std::streamoff start) {
  MatElement element(path, start);
  const bool logical = read_preamble(element).logical;
  std::array<MatNumbers, 3> parts;
  size_t left = std::min(element.size(), kMostTextBytes);
  std::array<char, 8> padding{};
  MatElement::Tag tag;
  for (MatNumbers& part : parts) {
    element.read(padding.data(), tag.padding);
    tag = element.tag();
    if (tag.bytes > left) element.fail();
    left -= tag.bytes;
    // MATLAB stores a logical sparse matrix with one byte per value, but tags the values as
    // doubles. The type is corrected here.
    if (logical && &part == &parts[2] && tag.bytes <= parts[0].count) tag.type = mat::kUint8;
    const size_t size = item_size(element, tag.type);
    part = {static_cast<int>(tag.type), tag.bytes / size, std::vector<char>(tag.bytes)};
    element.read(part.bytes.data(), tag.bytes);
    element.reorder(part.bytes.data(), size, part.count);
  }
  return parts;
}

void verify_mat5(const std::string& path, std::streamoff start) {
  MatElement element(path, start);
  require_unpacked_size(path, element.size());
  element.finish(element.size() + kSlackBytes);
}

}  // namespace fastalign
