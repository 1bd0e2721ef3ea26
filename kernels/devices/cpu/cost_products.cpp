#include "kernels/devices/cpu/cost_products.hpp"

#include "kernels/devices/cpu/stored_products.hpp"
#include "kernels/devices/cpu/strips.hpp"

#include <cmath>

namespace fastalign::cpu {
namespace {

/// Returns a power of two that scales the product of `left` and a plan to at most `limit`. A plan's
/// entries sum to 1, so no entry of the product exceeds the largest entry of `left`.
float packing_scale(const SparseMatrix& left, float limit) {
  double largest = 1;
  for (const double value : left.values) largest = std::max(largest, value);
  return std::ldexp(limit, -static_cast<int>(std::ceil(std::log2(largest))));
}

SparseMatrix divided(SparseMatrix matrix, double divisor) {
  for (double& value : matrix.values) value /= divisor;
  return matrix;
}

/// Computes the cost's edge and neighbourhood products with column-blocked SpMM. Each has the form
/// A S Bᵀ for the plan S, with the same sparsity patterns, so one traversal serves both. Only A S
/// is stored, since the cost assembly is fused into the multiplication by Bᵀ.
template <class Real>
class BlockedCostProducts final : public CostProducts<Real> {
 public:
  BlockedCostProducts(const TransportCost& cost, const Configuration& configuration,
                      Workspace& workspace)
      : is_packed_(packs_pairs(configuration)),
        scales_{is_packed_ ? packing_scale(cost.edge.left, PackedPair::kFirstLimit) : 1,
                is_packed_ ? packing_scale(cost.neighbour.left, PackedPair::kSecondLimit) : 1},
        left_(cost.edge.left, cost.neighbour.left),
        right_(divided(cost.edge.right, scales_[0]), divided(cost.neighbour.right, scales_[1])),
        height_(configuration.tuning.strip_height),
        workspace_(workspace),
        strips_(workspace, left_.rows, right_.rows, configuration) {}

  void multiply(const DenseMatrix& plan) override {
    const Gather<Real>& gather = Gather<Real>::best();
    const Tiles<Real>& tiles = Tiles<Real>::best();
    strips_.multiply<Real>("left_products", plan, lanes(), workspace_,
                           [&](const Panel& panel, Range rows, Real* block) {
                             const Index count = height_ * panel.width;
                             gather.two(left_, rows, panel, block, block + count);
                             if (is_packed_) tiles.pack_pairs(block, block + count, count, scales_);
                           });
  }

  void combine(const GainWeights<Real>& weights, const RowSink<Real>& sink) override {
    const Gather<Real>& gather = Gather<Real>::best();
    const FusedRows<Real>& rows = FusedRows<Real>::best();
    const Index count = kLanes * height_;
    const auto gather_block = [&](const Panel& pairs, Range columns, Real* block) {
      if (is_packed_) {
        gather.two_of_packed_pairs(right_, columns, pairs, block, block + count);
      } else {
        gather.two_of_pairs(right_, columns, pairs, block, block + count);
      }
      rows.combine(weights, block, block + count, 1, count, block);
    };
    strips_.sweep<Real>("right_products", lanes(), kElementOf<Real>, workspace_, gather_block,
                        sink);
  }

  void* result_row(Index row) const override { return strips_.result_row(row); }

 private:
  int lanes() const { return is_packed_ ? height_ : 2 * height_; }

  bool is_packed_;
  /// The edge and neighbourhood terms' intermediate products are multiplied by these factors, so
  /// that an entry of each fits in half of a 32-bit word (see PackedPair).
  std::array<Real, 2> scales_;
  GatherMatrix<Real, 2> left_;
  GatherMatrix<Real, 2> right_;
  int height_;
  Workspace& workspace_;
  Strips strips_;
};

/// Stores the edge and neighbourhood products whole, since the cost assembly cannot be fused into a
/// library's product.
template <class Real>
class StoredCostProducts final : public CostProducts<Real> {
 public:
  StoredCostProducts(const TransportCost& cost, const Configuration& configuration,
                     Workspace& workspace)
      : products_(cost, configuration, workspace) {}

  void multiply(const DenseMatrix& plan) override { products_.multiply(plan); }

  void combine(const GainWeights<Real>& weights, const RowSink<Real>& sink) override {
    const FusedRows<Real>& rows = FusedRows<Real>::best();
    const auto chunk = [&](Index i, Range columns, Real* out) {
      rows.combine(weights, edge_.row<Real>(i) + columns.begin,
                   neighbour_.row<Real>(i) + columns.begin, 1, columns.end - columns.begin, out);
    };
    for_each_chunk("assemble_cost", edge_.rows(), edge_.cols(), chunk, sink);
  }

  void* result_row(Index row) const override { return edge_.address(row); }

 private:
  StoredProducts products_;
  const DenseMatrix& edge_ = products_.edge();
  const DenseMatrix& neighbour_ = products_.neighbour();
};

}  // namespace

template <class Real>
std::unique_ptr<CostProducts<Real>> make_cost_products(const TransportCost& cost,
                                                       const Configuration& configuration,
                                                       Workspace& workspace) {
  if (configuration.products == Products::blocked) {
    return std::make_unique<BlockedCostProducts<Real>>(cost, configuration, workspace);
  }
  return std::make_unique<StoredCostProducts<Real>>(cost, configuration, workspace);
}

template std::unique_ptr<CostProducts<float>> make_cost_products(const TransportCost&,
                                                                 const Configuration&, Workspace&);
template std::unique_ptr<CostProducts<double>> make_cost_products(const TransportCost&,
                                                                  const Configuration&, Workspace&);

}  // namespace fastalign::cpu
