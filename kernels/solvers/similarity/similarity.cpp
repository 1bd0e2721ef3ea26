#include "kernels/solvers/similarity/similarity.hpp"

#include "kernels/devices/cpu/panel_maps.hpp"
#include "kernels/operations/backend.hpp"
#include "kernels/operations/gemm.hpp"
#include "kernels/operations/passes.hpp"
#include "kernels/runtime/ranks.hpp"
#include "kernels/solvers/positions/distributed_features.hpp"

#include <algorithm>

namespace fastalign {
namespace {

/// One multiplication in a sparse product takes about as long as this many in a GEMM.
constexpr double kGatherCost = 5;

Index slab_rows(Index rows, const Configuration& configuration, int threads) {
  constexpr Index kDeviceRows = 2048;
  if (backend_of(configuration.device).has_own_memory()) return std::min(rows, kDeviceRows);
  // The block of rows is tall enough for BLAS to reach full speed, and divides evenly into groups
  // of `width` rows for each worker. With many workers `width` shrinks, to keep the block near a
  // quarter of the matrix.
  const int width = std::min(std::max(rows / 4 / threads / kLanes, 2) * kLanes,
                             std::max(cpu::mapper_width(configuration), kLanes));
  return std::min(rows, round_up(512, threads * width));
}

double real_bytes(Index rows, Index cols, const Configuration& configuration) {
  return static_cast<double>(
      DenseMatrix::footprint(rows, cols, real_element(configuration.precision)));
}

SparseMatrix identity(Index size) {
  std::vector<SparseEntry> ones(size);
  for (Index i = 0; i < size; ++i) ones[i] = {i, i};
  return from_entries(size, size, ones, Duplicates::sum);
}

bool map_is_cheaper(const PanelMap& map) {
  return kGatherCost * map.multiplications() < static_cast<double>(map.output.rows) * map.inputs;
}

}  // namespace

Work sum_dissimilarities(const std::vector<SimilarityTerm>& terms, const DenseMatrix& out,
                         const Configuration& configuration, Workspace& workspace,
                         const std::function<void(double)>& after_slab) {
  const Element real = real_element(configuration.precision);
  // All MPI ranks use the same height and count of row blocks, even if their thread and row counts
  // differ, since they communicate for each block.
  const Index all_rows = terms.front().first->rows.rows();
  const Index most_rows =
      (all_rows + rank_count(configuration.network) - 1) / rank_count(configuration.network);
  const auto height = static_cast<Index>(
      max_over_ranks(configuration.network, slab_rows(most_rows, configuration, thread_count())));
  const double entries = static_cast<double>(all_rows) * out.cols();
  Work work{entries * static_cast<double>(bytes_of(out.element()))};
  std::vector<std::unique_ptr<cpu::PanelMapper>> mappers;
  std::vector<double> weights;
  std::vector<DenseMatrix> firsts;
  std::vector<DenseMatrix> seconds;
  std::vector<DenseMatrix> products;
  for (const SimilarityTerm& term : terms) {
    const Features& y = *term.second;
    mappers.push_back(has_panel_maps(configuration) && map_is_cheaper(y.map)
                          ? cpu::make_panel_mapper(y.map, configuration, workspace)
                          : nullptr);
    weights.push_back(term.weight);
    firsts.push_back(own_rows_of(configuration.network, *term.first));
    seconds.push_back(y.spread_width > 0 && !mappers.back() ? own_rows_of(configuration.network, y)
                                                            : y.rows);
    products.emplace_back("similarity", height, out.cols(), real, 1, out.device());
    work = work + similarity_term_work(all_rows, out.cols(), y.width(), y.map, configuration);
  }
  if (capabilities_of(configuration.device).team_kernels) {
    // The GPU kernels write the running sum after each term, and read it back for the next.
    work.bytes +=
        2 * static_cast<double>(terms.size() - 1) * real_bytes(all_rows, out.cols(), configuration);
  }

  for (Index first = 0; first < most_rows; first += height) {
    const Index count = std::min(height, out.rows() - first);
    for (std::size_t t = 0; t < terms.size(); ++t) {
      const DenseMatrix left = firsts[t].slab(first, count);
      const DenseMatrix product = products[t].slab(0, count);
      if (mappers[t]) {
        mappers[t]->map_rows(left, product);
      } else if (const PanelMap& map = terms[t].second->map; map_is_cheaper(map)) {
        // This branch serves the GPU kernels. There, only an attribute matrix can have a sparse
        // form, which is map.output, so one sparse product is enough.
        make_two_sided_product(identity(count), map.output, configuration, workspace)
            ->apply(left, nullptr, product);
      } else if (terms[t].second->spread_width > 0) {
        multiply_by_spread_rows(configuration.network, left, seconds[t], product, workspace);
      } else {
        library::gemm(left, seconds[t], library::Second::transposed, product);
      }
    }
    sum_exponentials(weights, products, out.slab(first, count));
    if (after_slab) after_slab(static_cast<double>(first + count) / most_rows);
  }
  return work;
}

Work similarity_term_work(Index rows, Index cols, Index width, const PanelMap& map,
                          const Configuration& configuration) {
  const bool mapped = map_is_cheaper(map);
  const double per_row = mapped ? map.multiplications() : static_cast<double>(cols) * width;
  const std::size_t bytes = DenseMatrix::footprint(mapped ? rows : rows + cols, width,
                                                   real_element(configuration.precision));
  // The GPU kernels write the product to memory in one launch, and read it in another.
  const double product = !capabilities_of(configuration.device).team_kernels
                             ? 0
                             : real_bytes(rows, cols, configuration);
  return {static_cast<double>(bytes) + 2 * product, rows * (2 * per_row + 3.0 * cols)};
}

double dissimilarity_memory(Index rows, Index cols, Index width, const Configuration& configuration,
                            int threads) {
  const Element real = real_element(configuration.precision);
  const std::size_t slab =
      DenseMatrix::footprint(slab_rows(rows, configuration, threads), cols, real);
  const std::size_t panel =
      DenseMatrix::footprint(std::max(rows, cols) + width, cpu::mapper_width(configuration), real);
  // The GPU kernels need a transposed copy of each block of rows to multiply by sparse attributes.
  const double strips =
      !capabilities_of(configuration.device).team_kernels ||
              configuration.products != Products::blocked
          ? 0
          : two_sided_product_work({slab_rows(rows, configuration, threads), width}, configuration,
                                   threads)
                .memory_bytes;
  return static_cast<double>(2 * slab + threads * panel) + strips;
}

}  // namespace fastalign
