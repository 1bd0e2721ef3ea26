#pragma once

// These are the codes that the MAT-file format defines for types, classes and flags.

#include <cstdint>

namespace fastalign::mat {

enum Type : int {
  kInt8 = 1,
  kUint8 = 2,
  kInt16 = 3,
  kUint16 = 4,
  kInt32 = 5,
  kUint32 = 6,
  kSingle = 7,
  kDouble = 9,
  kInt64 = 12,
  kUint64 = 13,
  kMatrix = 14,
  kCompressed = 15
};

/// The classes from kSparseClass to kUint64Class are numeric.
enum Class : std::uint32_t { kSparseClass = 5, kUint64Class = 15, kOpaqueClass = 17 };

enum Flag : std::uint32_t { kLogical = 0x200, kComplex = 0x800 };

/// Calls body(zero), where zero has the C++ type that `type` encodes. Returns false if `type` is
/// not numeric.
template <class Body>
bool with_number(int type, const Body& body) {
  // clang-format off
  switch (type) {
    case kDouble: return body(double{}), true;
    case kSingle: return body(float{}), true;
    case kInt8: return body(std::int8_t{}), true;
    case kUint8: return body(std::uint8_t{}), true;
    case kInt16: return body(std::int16_t{}), true;
    case kUint16: return body(std::uint16_t{}), true;
    case kInt32: return body(std::int32_t{}), true;
    case kUint32: return body(std::uint32_t{}), true;
    case kInt64: return body(std::int64_t{}), true;
    case kUint64: return body(std::uint64_t{}), true;
    default: return false;
  }
  // clang-format on
}

}  // namespace fastalign::mat
