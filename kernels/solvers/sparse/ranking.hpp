#pragma once

#include "kernels/data/sparse_plan.hpp"

#include <cstdint>
#include <cstring>
#include <vector>

namespace fastalign::sparse {

/// Hashes x one-to-one, so that the results have no trace of the inputs' order.
inline std::uint32_t scrambled(std::uint32_t x) {
  x = (x ^ (x >> 16U)) * 0x7FEB352DU;
  x = (x ^ (x >> 15U)) * 0x846CA68BU;
  return x ^ (x >> 16U);
}

/// Returns a key that sorts like the score and is distinct for each column. Ties fall in a
/// pseudo-random order that `salt` seeds. Breaking them by column would inflate accuracy, since
/// data sets often number matching nodes alike, and would make all tied rows keep the same columns.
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

/// Selects the highest scores of a row. Each thread needs its own instance.
class Ranking {
 public:
  /// Returns the indices of the `wanted` largest scores, in ascending order. The columns must be
  /// distinct, and the scores must be finite and padded by one SIMD vector.
  Span<const Index> best(const float* scores, const Index* columns, Index count, Index wanted,
                         std::uint32_t salt);

 private:
  std::vector<std::uint64_t> tied_;
  std::vector<Index> places_;
};

}  // namespace fastalign::sparse
