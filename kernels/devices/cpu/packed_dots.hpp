#pragma once

// These are dot products of short sparse rows. Each 32-bit word of a row holds a key in its upper
// bits and a count in its lower bits.

#include "kernels/data/sparse_matrix.hpp"

#include <array>
#include <cstdint>

namespace fastalign::cpu {

/// One row as a hash table without collisions. Unused slots are zero.
struct PackedTable {
  static constexpr int kPlaceBits = 11;
  static constexpr std::uint32_t kPlaces = 1U << kPlaceBits;
  static constexpr Index kFilterWords = 16;

  const std::uint32_t* words = nullptr;
  std::uint32_t multiplier = 0;
  std::uint32_t count_bits = 0;  ///< the bits of a word that hold its count, at most 16
  std::array<std::uint32_t, kFilterWords> filter{};  ///< one bit per used slot, modulo its size

  std::uint32_t place_of(std::uint32_t word) const {
    return ((word >> count_bits) * multiplier) >> (32 - kPlaceBits);
  }

  void mark(std::uint32_t word) {
    filter[place_of(word) / 32 % kFilterWords] |= 1U << (place_of(word) % 32);
  }
};

/// packed_dots() prefetches this many rows ahead. The caller should prefetch the first ones.
inline constexpr Index kDotsAhead = 24;

/// out[k] = the table's product with row which[k]. Rows have `width` words, a multiple of 16.
void packed_dots(const PackedTable& table, const std::uint32_t* rows, Index width,
                 const Index* which, Index count, float* out);

}  // namespace fastalign::cpu
