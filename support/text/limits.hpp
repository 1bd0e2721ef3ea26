#pragma once

// These limits on input are far above real use, but low enough that a damaged file is refused
// before it fills the memory.

#include "support/index.hpp"

#include <cstddef>

namespace fastalign {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
// A fuzzing build scales the input limits down, so that small, quick inputs can exceed them.
inline constexpr size_t kLimitScale = 1;
#else
inline constexpr size_t kLimitScale = 10'000;
#endif

/// Limits the uncompressed size of one file, one array of an archive, or one sparse .mat matrix.
inline constexpr size_t kMostTextBytes = 100'000 * kLimitScale;
inline constexpr size_t kMostLineBytes = 1'600 * kLimitScale;
inline constexpr Index kMostDeclaredNodes = 1'000 * kLimitScale;
/// Limits the entries of a dense matrix in a .mat file, which is never held in memory whole.
inline constexpr size_t kMostStreamedEntries = 400'000 * kLimitScale;
/// Limits the nesting depth of XML elements, and of GML or JSON lists.
inline constexpr size_t kMostNesting = 200;

}  // namespace fastalign
