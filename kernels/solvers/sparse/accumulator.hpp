#pragma once

#include "kernels/data/dense_matrix.hpp"
#include "kernels/data/sparse_plan.hpp"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace fastalign::sparse {

/// Accumulates one row of a product of sparse matrices, with a sum for each key that occurs. The
/// time for a row depends only on its own work, however many keys there could be.
template <class Sum>
class Accumulator {
 public:
  /// Keys are in [0, universe).
  explicit Accumulator(Index universe) : universe_(universe) {}

  /// Accumulates a new row, in which the columns of `leading` come first. body(sum_of) may call
  /// sum_of(key) up to `most` times, to get a reference to that key's sum.
  template <class Body>
  void collect(Span<RowEntry> leading, Offset most, const Body& body) {
    std::fill_n(sums_.begin(), count_, Sum{});
    most += leading.size;
    if (const std::size_t room = std::min(most, universe_); keys_.size() <= room) {
      keys_.resize(1 + room);
      sums_.resize(room + kLanes);  // padded for the last vector of a SIMD loop
    }
    if (universe_ <= kKeysPerStep * most) {
      collect_densely(leading, body);
    } else {
      collect_by_hashing(leading, most, body);
    }
  }

  Index size() const { return count_; }
  const Index* keys() const { return keys_.data() + 1; }
  const Sum* sums() const { return sums_.data(); }

 private:
  /// A dense array with a bitmap is used if there are at most this many possible keys for each
  /// addition, since scanning the bitmap then costs less than hashing.
  static constexpr Offset kKeysPerStep = 48;

  template <class Body>
  void collect_densely(Span<RowEntry> leading, const Body& body) {
    dense_.resize(universe_);
    marks_.resize((universe_ + 63) / 64);
    Sum* dense = dense_.data();
    std::uint64_t* marks = marks_.data();
    const auto bit_of = [](std::uint32_t key) { return std::uint64_t{1} << (key % 64); };
    body([&](std::uint32_t key) -> Sum& {
      marks[key / 64] |= bit_of(key);
      return dense[key];
    });
    Index count = 0;
    const auto take = [&, keys = keys_.data() + 1, sums = sums_.data()](Index key) {
      keys[count] = key;
      sums[count++] = std::exchange(dense[key], Sum{});
    };
    for (const RowEntry entry : leading) {
      marks[entry.column / 64] &= ~bit_of(entry.column);
      take(entry.column);
    }
    for (Index word = 0, words = static_cast<Index>(marks_.size()); word < words; ++word) {
      for (std::uint64_t bits = std::exchange(marks[word], 0); bits != 0; bits &= bits - 1) {
        take(64 * word + __builtin_ctzll(bits));
      }
    }
    count_ = count;
  }

  template <class Body>
  void collect_by_hashing(Span<RowEntry> leading, Offset most, const Body& body) {
    constexpr Offset kPlacesPerKey = 8;
    std::uint32_t bits = 1;
    while (Offset{1} << bits < kPlacesPerKey * most) ++bits;
    const std::size_t places = std::size_t{1} << bits;
    if (slots_.size() < places) slots_.resize(places);
    std::memset(slots_.data(), 0, places * sizeof(std::uint32_t));
    // A slot holds a key's index, counted from 1, or 0 if it is empty. keys[0] is set to the key
    // being sought, so that only a collision takes a branch.
    std::uint32_t* slots = slots_.data();
    Index* keys = keys_.data();
    Sum* sums = sums_.data();
    std::uint32_t count = 0;
    const auto sum_of = [&, mask = (1U << bits) - 1](Index key) -> Sum& {
      std::uint32_t place = (static_cast<std::uint32_t>(key) * 0x9E3779B1U) >> (32 - bits);
      keys[0] = key;
      while (keys[slots[place]] != key) place = (place + 1) & mask;
      const std::uint32_t is_new = slots[place] == 0 ? 1 : 0;
      count += is_new;
      const std::uint32_t number = slots[place] |= count & (0U - is_new);
      keys[number] = key;
      return sums[number - 1];
    };
    for (const RowEntry entry : leading) sum_of(entry.column);
    body(sum_of);
    count_ = static_cast<Index>(count);
  }

  Offset universe_;
  Index count_ = 0;
  std::vector<Index> keys_;
  std::vector<Sum> sums_;
  std::vector<std::uint32_t> slots_;
  std::vector<Sum> dense_;
  std::vector<std::uint64_t> marks_;
};

}  // namespace fastalign::sparse
