#include <fastalign/kernels/operators/similarity.hpp>

#include <fastalign/kernels/cpu/panel_maps.hpp>
#include <fastalign/kernels/cpu/plain_rows.hpp>
#include <fastalign/kernels/library/blas.hpp>
#include <fastalign/kernels/portable/backend.hpp>
#include <fastalign/kernels/ranks/distributed_features.hpp>
#include <fastalign/kernels/ranks/ranks.hpp>
#include <fastalign/kernels/runtime/region.hpp>

#include <algorithm>

namespace fastalign {
namespace {

/// A multiplication in a gather takes about as long as this many in a GEMM.
constexpr double kGatherCost = 5;

Index slab_rows(Index rows, const Configuration& configuration, int threads) {
  constexpr Index kDeviceRows = 2048;
  if (configuration.device != Device::cpu) return std::min(rows, kDeviceRows);
  // Tall enough for BLAS to reach its speed, with a whole number of panels for each worker.
  return std::min(rows, round_up(512, threads * cpu::mapper_width(configuration)));
}

bool map_is_cheaper(const PanelMap& map) {
  return kGatherCost * map.multiplications() < static_cast<double>(map.output.rows) * map.inputs;
}

template <class Real>
void add_exponentials(const std::vector<SimilarityTerm>& terms,
                      const std::vector<DenseMatrix>& products, const DenseMatrix& out) {
  const auto& loops = cpu::PlainRows<Real>::best();
  for_each_row("add_exponentials", out.rows(), [&](Index i, int) {
    const Values sum = products.front().values(i);
    for (std::size_t t = 0; t < terms.size(); ++t) {
      Real* row = products[t].row<Real>(i);
      loops.exp(-1, row, 0, nullptr, out.cols(), row);
      loops.add(t == 0 ? 0 : 1, sum, static_cast<Real>(terms[t].weight / out.unit()), row,
                out.cols(), t + 1 == terms.size() ? out.values(i) : sum);
    }
  });
}

/// The running sum takes the place of the first product.
void add_exponentials_on_device(const std::vector<SimilarityTerm>& terms,
                                const std::vector<DenseMatrix>& products, const DenseMatrix& out) {
  const DenseMatrix sum = products.front().slab(0, out.rows());
  for (std::size_t t = 0; t < terms.size(); ++t) {
    portable::kernels_for(out).passes->add_exp(
        terms[t].weight, products[t], t == 0 ? nullptr : &sum, t + 1 == terms.size() ? out : sum);
  }
}

}  // namespace

Work sum_dissimilarities(const std::vector<SimilarityTerm>& terms, const DenseMatrix& out,
                         const Configuration& configuration, Workspace& workspace,
                         const std::function<void(double)>& after_slab) {
  const Region region("dissimilarity");
  const Element real = real_element(configuration.precision);
  // Ranks go through the slabs in step, whatever their own threads and rows.
  const Index all_rows = terms.front().first->rows.rows();
  const Index most_rows = (all_rows + rank_count() - 1) / rank_count();
  const auto height =
      static_cast<Index>(max_over_ranks(slab_rows(most_rows, configuration, thread_count())));
  const double entries = static_cast<double>(all_rows) * out.cols();
  Work work{entries * static_cast<double>(bytes_of(out.element()))};
  std::vector<std::unique_ptr<cpu::PanelMapper>> mappers;
  std::vector<DenseMatrix> firsts;
  std::vector<DenseMatrix> seconds;
  std::vector<DenseMatrix> products;
  for (const SimilarityTerm& term : terms) {
    const Features& y = *term.second;
    mappers.push_back(
        map_is_cheaper(y.map) ? cpu::make_panel_mapper(y.map, configuration, workspace) : nullptr);
    firsts.push_back(own_rows_of(*term.first));
    seconds.push_back(y.spread_width > 0 && !mappers.back() ? own_rows_of(y) : y.rows);
    products.emplace_back("similarity", height, out.cols(), real, 1, out.device());
    work = work + similarity_term_work(all_rows, out.cols(), y.width(), y.map, configuration);
  }

  for (Index first = 0; first < most_rows; first += height) {
    const Index count = std::min(height, out.rows() - first);
    for (std::size_t t = 0; t < terms.size(); ++t) {
      const DenseMatrix left = firsts[t].slab(first, count);
      const DenseMatrix product = products[t].slab(0, count);
      if (mappers[t]) {
        mappers[t]->map_rows(left, product);
      } else if (terms[t].second->spread_width > 0) {
        multiply_by_spread_rows(left, seconds[t], product, workspace);
      } else {
        library::gemm(left, seconds[t], library::Second::transposed, product);
      }
    }
    const auto add = out.device() != Device::cpu ? add_exponentials_on_device
                     : real == Element::f64      ? add_exponentials<double>
                                                 : add_exponentials<float>;
    add(terms, products, out.slab(first, count));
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
  return {static_cast<double>(bytes), rows * (2 * per_row + 3.0 * cols)};
}

double dissimilarity_memory(Index rows, Index cols, Index width, const Configuration& configuration,
                            int threads) {
  const Element real = real_element(configuration.precision);
  const std::size_t slab =
      DenseMatrix::footprint(slab_rows(rows, configuration, threads), cols, real);
  const std::size_t panel =
      DenseMatrix::footprint(std::max(rows, cols) + width, cpu::mapper_width(configuration), real);
  return static_cast<double>(2 * slab + threads * panel);
}

}  // namespace fastalign
