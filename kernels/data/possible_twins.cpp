#include "kernels/data/possible_twins.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/runtime/parts.hpp"

#include <atomic>

namespace fastalign {
namespace {

std::vector<std::uint64_t> hashed_surroundings(const SparseMatrix& adjacency,
                                               std::vector<std::uint64_t> hashes) {
  // Three rounds of hashing tell apart the nodes of an unlabelled random graph, although the first
  // round sees only their degrees.
  constexpr int kHashRounds = 3;
  std::vector<std::uint64_t> next(hashes.size());
  const Parts parts(adjacency.nonzeros());
  for (int round = 0; round < kHashRounds; ++round, hashes.swap(next)) {
    parts.split("hash_nodes", adjacency.rows, [&](Index begin, Index end, int) {
      for (Index node = begin; node < end; ++node) {
        std::uint64_t sum = mix_colour(hashes[node], 0);
        for (Offset k = adjacency.offsets[node]; k < adjacency.offsets[node + 1]; ++k) {
          sum += mix_colour(hashes[adjacency.columns[k]], adjacency.values[k]);
        }
        next[node] = sum;
      }
    });
  }
  return hashes;
}

/// A hash set that several threads add to at once, and that records which hashes were repeated. It
/// ignores a hash's last two bits, since a false repeat costs only time.
class SeenHashes {
 public:
  explicit SeenHashes(std::size_t most) : slots_(2 * most + 1) {}

  /// Inserts the hash, and returns the index of its slot.
  std::size_t add(std::uint64_t hash) {
    const std::uint64_t repeated = hash | kUsed | kRepeated;
    for (std::size_t slot = repeated % slots_.size();; slot = (slot + 1) % slots_.size()) {
      std::uint64_t found = 0;
      if (slots_[slot].compare_exchange_strong(found, repeated - kRepeated)) return slot;
      if ((found | kRepeated) != repeated) continue;
      if (found != repeated) slots_[slot] = repeated;
      return slot;
    }
  }

  bool is_repeated(std::size_t slot) const { return (slots_[slot] & kRepeated) != 0; }

 private:
  static constexpr std::uint64_t kUsed = 1;
  static constexpr std::uint64_t kRepeated = 2;

  std::vector<std::atomic<std::uint64_t>> slots_;
};

}  // namespace

std::vector<Index> possible_twins(const SparseMatrix& adjacency,
                                  const std::vector<std::uint64_t>& colours) {
  std::vector<std::uint64_t> hashes = hashed_surroundings(adjacency, colours);
  SeenHashes seen(hashes.size());
  // Each hash is replaced by the index of its slot.
  Parts(adjacency.nonzeros())
      .split("find_repeats", adjacency.rows, [&](Index begin, Index end, int) {
        for (Index node = begin; node < end; ++node) hashes[node] = seen.add(hashes[node]);
      });
  std::vector<Index> nodes;
  for (Index node = 0; node < adjacency.rows; ++node) {
    if (seen.is_repeated(hashes[node])) nodes.push_back(node);
  }
  return nodes;
}

}  // namespace fastalign
