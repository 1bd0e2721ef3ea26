#include <fastalign/kernels/matrices/ordering.hpp>

#include <algorithm>
#include <cstring>
#include <numeric>

namespace fastalign {
namespace {

/// Real graphs settle in a handful of rounds. A long path would take one for each node.
constexpr int kMostRounds = 64;

/// The finaliser of SplitMix64.
std::uint64_t scramble(std::uint64_t x) {
  x += 0x9E3779B97F4A7C15U;
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9U;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EBU;
  return x ^ (x >> 31U);
}

std::vector<std::uint64_t> palette_of(std::vector<std::uint64_t> colours) {
  std::sort(colours.begin(), colours.end());
  colours.erase(std::unique(colours.begin(), colours.end()), colours.end());
  return colours;
}

std::vector<std::uint64_t> refined(const SparseMatrix& adjacency,
                                   const std::vector<std::uint64_t>& colours) {
  std::vector<std::uint64_t> next(colours.size());
  for (Index node = 0; node < adjacency.rows; ++node) {
    std::uint64_t sum = scramble(colours[node]);
    for (Offset k = adjacency.offsets[node]; k < adjacency.offsets[node + 1]; ++k) {
      sum += mix_colour(colours[adjacency.columns[k]], adjacency.values[k]);
    }
    next[node] = sum;
  }
  return next;
}

}  // namespace

std::uint64_t mix_colour(std::uint64_t colour, double value) {
  std::uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof bits);
  return scramble(scramble(colour) + bits);
}

std::vector<Index> twin_classes(const SparseMatrix& adjacency, std::vector<std::uint64_t> colours) {
  std::vector<Index> classes(adjacency.rows);
  std::size_t count = palette_of(colours).size();
  for (int round = 0; round < kMostRounds; ++round) {
    colours = refined(adjacency, colours);
    const std::vector<std::uint64_t> palette = palette_of(colours);
    if (palette.size() == count) {
      std::transform(colours.begin(), colours.end(), classes.begin(), [&](std::uint64_t colour) {
        return static_cast<Index>(std::lower_bound(palette.begin(), palette.end(), colour) -
                                  palette.begin());
      });
      return classes;
    }
    count = palette.size();
  }
  std::iota(classes.begin(), classes.end(), 0);
  return classes;
}

}  // namespace fastalign
