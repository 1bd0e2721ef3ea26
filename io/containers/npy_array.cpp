#include "io/containers/npy_array.hpp"

#include "support/text/input.hpp"
#include "support/text/numbers.hpp"
#include "support/text/records.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace fastalign {
namespace {

constexpr std::string_view kMagic = "\x93NUMPY";
constexpr std::string_view kRecords = "records";

std::uint64_t unsigned_of(std::string_view bytes, bool big_endian) {
  std::uint64_t value = 0;
  for (size_t k = 0; k < bytes.size(); ++k) {
    const char byte = bytes[big_endian ? k : bytes.size() - 1 - k];
    value = value << 8U | static_cast<unsigned char>(byte);
  }
  return value;
}

template <class Real, class Bits>
double from_bits(Bits bits) {
  Real value = 0;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

double from_half(std::uint64_t bits) {
  const auto exponent = static_cast<int>(bits >> 10U & 31U);
  const auto fraction = static_cast<double>(bits & 1023U);
  double size = std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
  if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
  return (bits >> 15U) != 0 ? -size : size;
}

/// Returns the text after a key of the header's Python dictionary, or an empty string.
std::string_view value_of(std::string_view dictionary, std::string_view key) {
  const size_t at = dictionary.find(fmt::format("'{}'", key));
  if (at == std::string_view::npos) return {};
  const std::string_view rest = trimmed(dictionary.substr(at + key.size() + 2));
  return starts_with(rest, ":") ? trimmed(rest.substr(1)) : std::string_view();
}

std::optional<std::vector<size_t>> parse_shape(std::string_view text) {
  const size_t close = text.find(')');
  if (!starts_with(text, "(") || close == std::string_view::npos) return std::nullopt;
  Records records(text.substr(1, close - 1), {',', false, false});
  Record lengths;
  records.next(lengths);
  std::vector<size_t> shape;
  for (std::string_view cell : lengths.cells) {
    if (ends_with(cell, "L")) cell.remove_suffix(1);  // Python 2 writes long integers as 3L.
    const std::int64_t length = parse_integer(cell).value_or(-1);
    if (length < 0) return std::nullopt;
    shape.push_back(length);
  }
  return shape;
}

/// Returns the size of one item, or zero if the type is not a supported numeric one.
size_t item_bytes_of(std::string_view type) {
  if (type.size() != 3 || type.find_first_of("<>|=") != 0) return 0;
  for (const std::string_view known :
       {"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"}) {
    if (type.substr(1) == known) return known[1] - '0';
  }
  return 0;
}

}  // namespace

bool is_npy(std::string_view bytes) { return starts_with(bytes, kMagic); }

NpyHeader parse_npy_header(const std::string& name, std::string_view bytes) {
  constexpr size_t kLengthAt = 8;
  const int version = bytes.size() >= kLengthAt + 4 ? bytes[kMagic.size()] : 0;
  if (!is_npy(bytes) || version < 1 || version > 3) {
    fail_at(name, 0, "not a .npy file of version 1, 2 or 3");
  }
  const size_t start = kLengthAt + (version == 1 ? 2 : 4);
  const size_t end = start + unsigned_of(bytes.substr(kLengthAt, start - kLengthAt), false);
  if (end > std::min(bytes.size(), kMostNpyHeaderBytes)) {
    fail_at(name, 0, "the .npy header is cut short or too long");
  }
  const std::string_view dictionary = bytes.substr(start, end - start);
  const std::string_view type = value_of(dictionary, "descr");
  const std::string_view order = value_of(dictionary, "fortran_order");
  const auto shape = parse_shape(value_of(dictionary, "shape"));
  if (starts_with(type, "[")) return {std::string(kRecords), {}, false, end};
  const bool by_column = starts_with(order, "True");
  if (!is_ascii(dictionary) || !starts_with(type, "'") || !shape ||
      !(by_column || starts_with(order, "False"))) {
    fail_at(name, 0, "the .npy header is damaged");
  }
  return {std::string(type.substr(1, type.find('\'', 1) - 1)), *shape, by_column, end};
}

NpyArray::NpyArray(std::string name, std::string bytes)
    : name_(std::move(name)),
      bytes_(std::move(bytes)),
      header_(parse_npy_header(name_, bytes_)),
      item_bytes_(item_bytes_of(header_.type)) {
  if (header_.type == kRecords) fail("holds records: save a plain array of numbers");
  if (header_.pickled()) {
    fail("holds pickled objects, which are never loaded: save an array of numbers");
  }
  const std::string shape = fmt::format("({})", fmt::join(header_.shape, ", "));
  if (item_bytes_ == 0 || header_.shape.empty() || header_.shape.size() > 2) {
    fail(fmt::format("expected a matrix of real numbers, but found {} of shape {}",
                     shown(header_.type), shape));
  }
  // Each dimension is checked first, so that rows × columns × item size cannot overflow.
  if (std::max(rows(), cols()) > kMostTextBytes ||
      rows() * cols() * item_bytes_ != bytes_.size() - header_.bytes) {
    fail("the size of the file does not match its shape " + shape);
  }
}

double NpyArray::at(size_t row, size_t column) const {
  const size_t place = header_.by_column ? column * rows() + row : row * cols() + column;
  const std::uint64_t bits = unsigned_of(
      {&bytes_[header_.bytes + place * item_bytes_], item_bytes_}, header_.type[0] == '>');
  if (header_.type[1] == 'f') {
    if (item_bytes_ == 2) return from_half(bits);
    return item_bytes_ == 4 ? from_bits<float>(static_cast<std::uint32_t>(bits))
                            : from_bits<double>(bits);
  }
  const std::uint64_t sign = header_.type[1] == 'i' ? std::uint64_t{1} << (8 * item_bytes_ - 1) : 0;
  if ((bits & sign) == 0) return static_cast<double>(bits);
  return -static_cast<double>(sign - (bits ^ sign));
}

void NpyArray::fail(std::string_view cause) const { fail_at(name_, 0, cause); }

}  // namespace fastalign
