#pragma once

#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

namespace fastalign {

/// Generates the same random numbers on every platform. The C++ standard fixes the output of its
/// engines, but not of its distributions or std::shuffle, so this class implements those.
class Random {
 public:
  /// Different streams of one seed are independent.
  explicit Random(std::uint64_t seed, std::uint32_t stream = 0) {
    std::seed_seq words{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U),
                        stream};
    engine_.seed(words);
  }

  /// Returns a uniform integer in [0, count).
  std::uint64_t below(std::uint64_t count) {
    std::uint64_t draw = engine_();
    // Draws below 2⁶⁴ mod count are rejected, to avoid bias. Testing `draw < count` first nearly
    // always saves that division.
    while (draw < count && draw < -count % count) draw = engine_();
    return draw % count;
  }

  /// Returns a uniform number in [0, 1).
  double fraction() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }

  template <class T>
  void shuffle(std::vector<T>& items) {
    for (size_t count = items.size(); count > 1; --count) {
      std::swap(items[count - 1], items[below(count)]);
    }
  }

  /// Returns the numbers 0 to count − 1 in random order.
  std::vector<std::int32_t> permutation(std::int32_t count) {
    std::vector<std::int32_t> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    shuffle(numbers);
    return numbers;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace fastalign
