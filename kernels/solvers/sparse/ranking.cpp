#include "kernels/solvers/sparse/ranking.hpp"

#include "kernels/devices/cpu/selection.hpp"
#include "kernels/solvers/sparse/rows.hpp"

#include <algorithm>
#include <numeric>

namespace fastalign::sparse {

Span<const Index> Ranking::best(const float* scores, const Index* columns, Index count,
                                Index wanted, std::uint32_t salt) {
  Index* places = room_in(places_, count);
  if (count <= wanted) {
    std::iota(places, places + count, 0);
    return {places, count};
  }
  const Index found = cpu::places_of_largest(scores, count, wanted, places);
  if (found <= wanted) return {places, found};

  // Too many scores were found because several tie for last place, so rank_key() breaks the tie.
  const auto key_of = [&](Index place) { return rank_key(scores[place], columns[place], salt); };
  float least = scores[places[0]];
  for (Index k = 0; k < found; ++k) least = std::min(least, scores[places[k]]);
  tied_.clear();
  for (Index k = 0; k < found; ++k) {
    if (scores[places[k]] == least) tied_.push_back(key_of(places[k]));
  }
  const auto last = tied_.begin() + (found - wanted);
  std::nth_element(tied_.begin(), last, tied_.end());
  Index kept = 0;
  for (Index k = 0; k < found; ++k) {
    places[kept] = places[k];
    kept += key_of(places[k]) >= *last ? 1 : 0;
  }
  return {places, kept};
}

}  // namespace fastalign::sparse
