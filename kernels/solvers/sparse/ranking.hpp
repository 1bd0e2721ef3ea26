#pragma once

#include "kernels/data/sparse_plan.hpp"

#include <cstdint>
#include <cstring>
#include <vector>

namespace fastalign::sparse {

/// One-to-one, with no order left.
inline std::uint32_t scrambled(std::uint32_t x) {
  x = (x ^ (x >> 16U)) * 0x7FEB352DU;
  x = (x ^ (x >> 15U)) * 0x846CA68BU;
  return x ^ (x >> 16U);
}

/// Orders like the score, and differs between columns. Ties go in an order that the salt shuffles:
/// node order often gives the answer away, and rows that tie should not all keep the same columns.
inline std::uint64_t rank_key(float score, Index column, std::uint32_t salt) {
  std::uint32_t bits = 0;
  std::memcpy(&bits, &score, sizeof bits);
  bits ^= (0U - (bits >> 31U)) | 0x80000000U;
  const std::uint32_t turn = (static_cast<std::uint32_t>(column) ^ salt) * 0x9E3779B1U;
  return std::uint64_t{bits} << 32U | turn;
}

inline bool precedes(RowEntry a, RowEntry b, std::uint32_t salt) {
  return rank_key(a.value, a.column, salt) > rank_key(b.value, b.column, salt);
}

inline std::uint32_t salt_of_row(Index row) { return scrambled(row + 1); }

/// Picks the best of a row. Each thread needs its own.
class Ranking {
 public:
  /// The places of the `wanted` largest scores, in ascending order. Columns are distinct, and
  /// scores are finite and padded by a vector.
  Span<const Index> best(const float* scores, const Index* columns, Index count, Index wanted,
                         std::uint32_t salt);

 private:
  std::vector<std::uint64_t> tied_;
  std::vector<Index> places_;
};

}  // namespace fastalign::sparse
