#include "kernels/devices/cpu/cost_products.hpp"

#include "kernels/devices/cpu/stored_products.hpp"
#include "kernels/devices/cpu/strips.hpp"

namespace fastalign::cpu {
namespace {

/// The two terms share their patterns, so one pass feeds both. Only the left products are stored:
/// the cost assembly is the epilogue of the right ones.
template <class Real>
class BlockedCostProducts final : public CostProducts<Real> {
 public:
  BlockedCostProducts(const TransportCost& cost, const Configuration& configuration,
                      Workspace& workspace)
      : left_(cost.edge.left, cost.neighbour.left),
        right_(cost.edge.right, cost.neighbour.right),
        height_(configuration.tuning.strip_height),
        element_(plan_element(configuration.precision)),
        workspace_(workspace),
        strips_(workspace, left_.rows, right_.rows, configuration) {}

  void multiply(const DenseMatrix& plan) override {
    const Gather<Real>& gather = Gather<Real>::best();
    const Tiles<Real>& tiles = Tiles<Real>::best();
    strips_.multiply<Real>("left_products", plan, lanes(), workspace_,
                           [&](const Panel& panel, Range rows, Real* block) {
                             const Index count = height_ * panel.width;
                             gather.two(left_, rows, panel, block, block + count);
                             if (packed()) tiles.pack_pairs(block, block + count, count);
                           });
  }

  void combine(const GainWeights<Real>& weights, const RowSink<Real>& sink) override {
    const Gather<Real>& gather = Gather<Real>::best();
    const FusedRows<Real>& rows = FusedRows<Real>::best();
    const Index count = kLanes * height_;
    const auto gather_block = [&](const Panel& pairs, Range columns, Real* block) {
      gather.two_of_pairs(right_, columns, pairs, block, block + count);
      rows.combine(weights, block, block + count, 1, count, block);
    };
    strips_.sweep<Real>("right_products", lanes(), element_, workspace_, gather_block, sink);
  }

  void* result_row(Index row) const override { return strips_.result_row(row); }

 private:
  bool packed() const { return element_ == Element::bf16; }
  int lanes() const { return packed() ? height_ : 2 * height_; }

  GatherMatrix<Real, 2> left_;
  GatherMatrix<Real, 2> right_;
  int height_;
  Element element_;
  Workspace& workspace_;
  Strips strips_;
};

/// A library's products cannot take an epilogue, so both are stored whole.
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
