#pragma once

// Far above real use, and low enough that a damaged file is refused before it fills the memory.

#include "support/index.hpp"

#include <cstddef>

namespace fastalign {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// So that a fuzzer's small inputs reach both sides of each limit, and run quickly.
inline constexpr size_t kLimitScale = 1;
#else
inline constexpr size_t kLimitScale = 10'000;
#endif

/// Of one file, one array of an archive, or one sparse matrix of a .mat file, unpacked.
inline constexpr size_t kMostTextBytes = 100'000 * kLimitScale;
inline constexpr size_t kMostLineBytes = 1'600 * kLimitScale;
inline constexpr Index kMostDeclaredNodes = 1'000 * kLimitScale;
/// Of a dense matrix of a .mat file, which is never held whole.
inline constexpr size_t kMostStreamedEntries = 400'000 * kLimitScale;
/// Elements of XML, or lists of GML or JSON, within one another.
inline constexpr size_t kMostNesting = 200;

}  // namespace fastalign
