#pragma once

// These functions compute dot products of short sparse rows. Each entry is one 32-bit word, with
// its column (the key) in the upper bits and its integer value (the count) in the lower bits.

#include "kernels/data/sparse_matrix.hpp"

#include <array>
#include <cstdint>

namespace fastalign::cpu {

/// One sparse row, stored as a hash table without collisions. Unused slots are zero.
struct PackedTable {
  static constexpr int kPlaceBits = 11;
  static constexpr std::uint32_t kPlaces = 1U << kPlaceBits;
  static constexpr Index kFilterWords = 16;

  const std::uint32_t* words = nullptr;
  std::uint32_t multiplier = 0;
  std::uint32_t count_bits = 0;  ///< how many low bits of a word hold its value, at most 16
  /// A bit mask that quickly rules out absent keys. Each used slot sets the bit at its index,
  /// modulo the mask's length.
  std::array<std::uint32_t, kFilterWords> filter{};

  std::uint32_t place_of(std::uint32_t word) const {
    return ((word >> count_bits) * multiplier) >> (32 - kPlaceBits);
  }

  void mark(std::uint32_t word) {
    filter[place_of(word) / 32 % kFilterWords] |= 1U << (place_of(word) % 32);
  }
};

/// packed_dots() prefetches this many rows ahead. The caller should prefetch the first ones.
inline constexpr Index kDotsAhead = 24;

/// Sets out[k] to the dot product of the sparse row in `table` with row which[k] of `rows`. Each
/// row has `width` words, a multiple of 16.
void packed_dots(const PackedTable& table, const std::uint32_t* rows, Index width,
                 const Index* which, Index count, float* out);

}  // namespace fastalign::cpu
