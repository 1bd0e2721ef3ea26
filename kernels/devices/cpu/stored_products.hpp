#pragma once

#include "kernels/operations/transport.hpp"

namespace fastalign::cpu {

/// Computes the two products A S Bᵀ of the plan S, for the edge and neighbourhood terms of the
/// cost, and stores each as a full matrix.
class StoredProducts {
 public:
  StoredProducts(const TransportCost& cost, const Configuration& configuration,
                 Workspace& workspace)
      : edge_product_(
            make_two_sided_product(cost.edge.left, cost.edge.right, configuration, workspace)),
        neighbour_product_(make_two_sided_product(cost.neighbour.left, cost.neighbour.right,
                                                  configuration, workspace)),
        edge_("edge_term", cost.fixed.rows(), cost.fixed.cols(),
              real_element(configuration.precision)),
        neighbour_("neighbour_term", edge_.rows(), edge_.cols(), edge_.element()) {}

  static Work work(const Shape& shape, const Configuration& configuration, int threads) {
    const Element real = real_element(configuration.precision);
    Work both = 2 * two_sided_product_work(shape, configuration, threads);
    both.memory_bytes +=
        2 * static_cast<double>(DenseMatrix::footprint(shape.rows, shape.cols, real));
    // The products share their scratch memory, but each has its own copy of the graphs.
    both.memory_bytes += (sparse_product_work(shape.rows, shape.left_nonzeros, 0, configuration) +
                          sparse_product_work(shape.cols, shape.right_nonzeros, 0, configuration))
                             .memory_bytes;
    return both;
  }

  void multiply(const DenseMatrix& plan) {
    edge_product_->apply(plan, nullptr, edge_);
    neighbour_product_->apply(plan, nullptr, neighbour_);
  }

  const DenseMatrix& edge() const { return edge_; }
  const DenseMatrix& neighbour() const { return neighbour_; }

 private:
  std::unique_ptr<TwoSidedProduct> edge_product_;
  std::unique_ptr<TwoSidedProduct> neighbour_product_;
  DenseMatrix edge_;
  DenseMatrix neighbour_;
};

}  // namespace fastalign::cpu
