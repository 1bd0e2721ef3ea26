#pragma once

// Dot products of short sparse rows, whose words hold a key above a count.

#include "kernels/data/sparse_matrix.hpp"

#include <array>
#include <cstdint>

namespace fastalign::cpu {

/// One row as a hash table without collisions. Places that are not in use are zero.
struct PackedTable {
  static constexpr int kPlaceBits = 11;
  static constexpr std::uint32_t kPlaces = 1U << kPlaceBits;
  static constexpr Index kFilterWords = 16;

  const std::uint32_t* words = nullptr;
  std::uint32_t multiplier = 0;
  std::uint32_t count_bits = 0;                      ///< at most 16
  std::array<std::uint32_t, kFilterWords> filter{};  ///< a bit for each place in use, folded

  std::uint32_t place_of(std::uint32_t word) const {
    return ((word >> count_bits) * multiplier) >> (32 - kPlaceBits);
  }

  void mark(std::uint32_t word) {
    filter[place_of(word) / 32 % kFilterWords] |= 1U << (place_of(word) % 32);
  }
};

/// It prefetches this many rows ahead, and leaves the first of them to the caller.
inline constexpr Index kDotsAhead = 24;

/// out[k] = the table's product with row which[k]. Rows have `width` words, a multiple of 16.
void packed_dots(const PackedTable& table, const std::uint32_t* rows, Index width,
                 const Index* which, Index count, float* out);

}  // namespace fastalign::cpu
