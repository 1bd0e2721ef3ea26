#include "tuning/search/guess.hpp"

#include "kernels/devices/portable/backend.hpp"
#include "kernels/operations/backend.hpp"

#include <algorithm>
#include <cmath>

namespace fastalign {
namespace {

// Virtual machines misreport their caches, so the guessed block width stays in a range where no
// machine does badly. Below 32, the work for each row outweighs any gain from the cache.
constexpr int kLeastWidth = 32;
constexpr int kMostWidth = 64;
constexpr double kUsualL2Bytes = 512 * 1024;

// The SpMM's block of b_c columns may be this many times as large as L2. The nodes are ordered so
// that neighbours have nearby indices, so only a part of the block is in use at a time.
constexpr double kPanelInL2s = 8;

/// Returns the width of the widest block of columns, of `rows` rows, that stays within `bytes`.
int widest_within(double bytes, int most, Index rows, Precision precision) {
  const double column_bytes = static_cast<double>(rows) * stored_bytes(precision);
  int width = most;
  while (width > kLeastWidth && width * column_bytes > bytes) width /= 2;
  return width;
}

/// Returns the most bytes for one thread's block of columns: a multiple of L2, but no more than the
/// thread's share of L2 and L3.
double panel_bytes(const Machine& machine, int threads) {
  const double l2 = machine.l2_bytes > 0 ? static_cast<double>(machine.l2_bytes) : kUsualL2Bytes;
  if (machine.l3_bytes == 0 || machine.l3_caches == 0) return kPanelInL2s * l2;
  const auto sharers = [&](int caches) { return std::max(std::ceil(1.0 * threads / caches), 1.0); };
  return std::min(kPanelInL2s * l2,
                  l2 / sharers(machine.cores) +
                      static_cast<double>(machine.l3_bytes) / sharers(machine.l3_caches));
}

}  // namespace

int stored_bytes(Precision precision) {
  if (precision == Precision::mixed) return 2;
  return precision == Precision::f64 ? 8 : 4;
}

Tuning guess_tuning(const Machine& machine, Index nodes1, Index nodes2, Precision precision,
                    int threads) {
  const double bytes = panel_bytes(machine, threads > 0 ? threads : machine.cores);
  // The SpMM A1 X reads a block of X's columns that is n1 long, and the SpMM X A2ᵀ reads a block of
  // X's rows that is n2 long. So each block's size depends on a different graph.
  Tuning tuning;
  tuning.block_width = widest_within(bytes, kMostWidth, nodes1, precision);
  // strip_height is the number of rows in a block. Two SpMMs work on such blocks together, so the
  // number is halved to use the same amount of cache.
  tuning.strip_height = widest_within(bytes, kMostWidth, nodes2, precision) / 2;
  // Mixed precision halves an entry's bytes. The block's height is doubled so that each gathered
  // column still spans a few cache lines, which is the fastest size.
  if (precision == Precision::mixed) tuning.strip_height *= 2;
  tuning.solver_width = kMostWidth;
  // Prefetching the next block of rows helps where L3 is several times faster than memory, as on
  // AMD processors. On a Xeon it only adds a pass over the data.
  tuning.preload = machine.cpu.find("AMD") != std::string::npos ? 1 : 0;
  return tuning;
}

Tuning guess_tuning(const Machine& machine, Index nodes1, Index nodes2,
                    const Configuration& configuration, int threads) {
  const Backend& backend = backend_of(configuration.device);
  if (const std::optional<Gpu> gpu = backend.gpu()) {
    return portable::with_team_defaults(
        guess_gpu_tuning(gpu->l2_bytes, nodes1, nodes2, configuration.precision));
  }
  Tuning tuning = guess_tuning(machine, nodes1, nodes2, configuration.precision, threads);
  if (!backend.capabilities().preload) tuning.preload = 0;
  if (!backend.capabilities().team_kernels) return tuning;
  tuning = portable::with_team_defaults(tuning);
  tuning.loads_in_flight = 0;  // On a CPU, the SpMM prefetches instead of batching its loads.
  return tuning;
}

Tuning guess_gpu_tuning(std::int64_t l2_bytes, Index nodes1, Index nodes2, Precision precision) {
  // The SpMM's block of columns may fill half of L2. Its block of rows gets a quarter, since two
  // are in use at once. Neither is narrower than 32, which would leave GPU lanes idle.
  const auto l2 = static_cast<double>(l2_bytes);
  return {widest_within(l2 / 2, 256, nodes1, precision),
          widest_within(l2 / 4, 128, nodes2, precision), 0};
}

}  // namespace fastalign
