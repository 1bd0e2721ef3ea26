#include "kernels/data/possible_twins.hpp"

#include "kernels/data/ordering.hpp"
#include "kernels/runtime/parts.hpp"

#include <atomic>

namespace fastalign {
namespace {

std::vector<std::uint64_t> hashed_surroundings(const SparseMatrix& adjacency,
                                               std::vector<std::uint64_t> hashes) {
  // Each round hashes a node with its neighbours' hashes. Three rounds are enough to give the nodes
  // of a random graph distinct hashes, even if they all start with the same one.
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

/// A hash set that several threads add to at once, and that records which hashes were added more
/// than once. A hash's last two bits are overwritten by flags. That may report a false repeat,
/// which costs only time, since the nodes are compared exactly afterwards.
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
  // To save memory, each node's hash is overwritten by the index of its slot in the hash set.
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
